// The read and prepare stages.

import { createTally, type FdrOptions } from "../api/index.js";
import { checkOptions } from "../core/check/option.js";
import { checkKeys, choice, invalidOption } from "../core/check/options.js";
import { refuse } from "../core/errors.js";
import { filledOptions } from "../core/laws/nulls.js";
import { lawOf } from "../core/laws/table.js";
import { checkFdrOptions } from "../core/procedures/options.js";
import { PROCEDURES } from "../core/procedures/table.js";
import type { Source } from "../io/index.js";
import { createStore } from "../io/store.js";
import { inlineWorker } from "../threads/worker.js";
import type { Job, Opened, Settings } from "./analyses/analysis.js";
import { ANALYSES, analysisOf } from "./analyses/table.js";
import { type Control, keepForRun, type Run } from "./run.js";
import type { Helpers } from "./worker/block-writer.js";
import { fileOperations } from "./worker/operations.js";

const givenEntries = (settings: object): [string, unknown][] =>
  Object.entries(settings).filter(([, value]) => value !== undefined);

function testOf(settings: Settings): Pick<Job, "test" | "testOptions"> {
  const test = analysisOf(settings.job).test(settings);
  const own = givenEntries(settings).filter(([name]) => name in lawOf(test).options);
  return { test, testOptions: filledOptions(test, Object.fromEntries(own)) };
}

/** Throws what is wrong with the settings and the procedure's options, before any file is read. */
export function checkJob(settings: Settings, options?: FdrOptions): void {
  if (settings.job === undefined) throw invalidOption("job", "the name of an analysis", undefined);
  const analysis = analysisOf(choice("job", settings.job, Object.keys(ANALYSES), "fisher"));
  const given = Object.fromEntries(givenEntries(settings));
  if (settings.relabel && !analysis.canRelabel)
    refuse("The method relabel needs each sample's counts, as the commands methylation and counts have them.");
  const common = ["job", "read", "columns", ...(analysis.canRelabel ? ["relabel", "seed"] : [])];
  checkKeys(given, [...new Set([...common, ...Object.keys(analysis.options)])]);
  checkOptions(analysis.options, given);
  analysis.check?.(settings);
  const { test, testOptions } = testOf(settings);
  // Only the kernels know which values of a law's option are valid.
  createTally(test, testOptions);
  if (options) checkFdrOptions(options);
}

/** A run on this thread alone. */
export const inlineRun = (control: Control = {}, helpers?: Helpers): Run => ({
  workers: [inlineWorker(fileOperations(helpers))],
  keep: createStore().keep,
  openStore: createStore,
  control,
});

export const jobOf = (opened: Opened<unknown>, run: Run): Job => ({
  ...opened,
  ...testOf(opened.settings),
  table: keepForRun(opened.table, run),
  run,
});

/** `sources` has a list for each of the analysis's file arguments. */
export async function openJob(settings: Settings, sources: Source[][], run: Run = inlineRun()): Promise<Job> {
  checkJob(settings);
  return jobOf(await analysisOf(settings.job).open(settings, sources, run), run);
}

/** What a procedure's options add to the settings of a job. */
export const settingsFor = ({ method, seed }: FdrOptions): Pick<Settings, "relabel" | "seed"> =>
  PROCEDURES[checkFdrOptions({ method }).method].isForContests ? { relabel: true, seed: seed ?? 1 } : {};
