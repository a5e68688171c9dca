import { type Command, Option } from "commander";
import { withOwnMethod } from "../../api/fdr.js";
import { fit } from "../../api/index.js";
import { Tally } from "../../api/stored/tally.js";
import { checkFdrOptions } from "../../core/procedures/options.js";
import { testTally } from "../../pipeline/classes.js";
import {
  analysisOf,
  asStage,
  settingsFromLabels,
  summarize,
  summaryLines,
  withoutDefaults,
} from "../../pipeline/index.js";
import { withOutputs } from "../files/output.js";
import { withSavedFile } from "../files/saved.js";
import { addOptions, withExamples } from "../options/help.js";
import { addProcedureOptions, procedureOptionsOf } from "../options/procedure.js";
import { addSummaryOptions, checkSummaryRequest, type SummaryFlags, summaryJson } from "../options/summary.js";
import { addThreadOptions, withRun } from "../run.js";
import { printLines } from "../terminal/messages.js";
import type { ProgressBar } from "../terminal/progress.js";

export function addFitCommand(program: Command): void {
  const command = program
    .command("fit")
    .description("in shards, step 2: merge the tallies and run the procedure once")
    .argument("<parts...>", "the files that tally wrote, in any order");
  addProcedureOptions(command);
  addThreadOptions(command);
  addOptions(command, "Output:", [new Option("-o, --output <file>", "the model to write").makeOptionMandatory()]);
  addSummaryOptions(command);
  withExamples(command, ["fit chr*.tally --method heyse -o genome.model --summary summary.json"]);
  command.action((paths: string[]) => runFit(command, paths));
}

const loadTally = (bytes: Uint8Array): Tally => Tally.load(bytes, withoutDefaults);

async function mergeParts([first, ...others]: string[], bar: ProgressBar): Promise<Tally> {
  const merged = await withSavedFile(first, loadTally);
  for (const [i, path] of others.entries()) {
    bar.update("Merging", i / others.length);
    await withSavedFile(path, (bytes) => merged.merge(loadTally(bytes)));
  }
  return merged;
}

async function runFit(command: Command, paths: string[]): Promise<void> {
  const flags = command.opts<SummaryFlags & { output: string }>();
  const given = procedureOptionsOf(command);
  checkSummaryRequest(given, flags);
  const names = { model: flags.output, summary: flags.summary, report: flags.report };
  const { lines, warnings } = await withOutputs(names, paths, (outputs) =>
    withRun(command, async (run) => {
      const input = await mergeParts(paths, run.bar);
      const options = withOwnMethod(input.test, given);
      checkSummaryRequest(options, flags);
      const onProgress = (fraction: number): void => run.bar.update("Testing", fraction);
      await testTally(run.workers, input, { settings: checkFdrOptions(options), onProgress });
      const model = asStage(run, "Fitting", () => fit(input, options));
      const settings = settingsFromLabels(input.labels);
      const notes = settings && analysisOf(settings.job).mergedNotes?.(settings, input.isApproximate === true);
      const counted = { input, rows: input.rows, job: notes };
      const request = { options, notes, compare: flags.compare, fdrAt: flags.fdrAt };
      const summary = asStage(run, "Summarising", () => summarize(counted, model.summary, request));
      const fitted = { counted, traits: { isApproximate: notes?.isApproximate, midP: input.options.midP } };
      const report = outputs.report && (await import("../report.js")).beginReport(fitted, options, run);
      const html = await report?.html({ summary, notes });
      await outputs.model.write(model.toBytes());
      await outputs.summary?.write(summaryJson(summary));
      if (html) await outputs.report?.write(html);
      return { lines: [...(notes?.lines ?? []), ...summaryLines(summary)], warnings: summary.warnings };
    }),
  );
  printLines(lines, warnings);
}
