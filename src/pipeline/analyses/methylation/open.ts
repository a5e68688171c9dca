import { addMoments, commonRho, type MomentSums, NO_MOMENTS } from "../../../core/proportions/moments.js";
import type { Source } from "../../../io/index.js";
import { joinSamples, type SampleSums } from "../../../io/sites/join-sites.js";
import { siteOptionsOf } from "../../../io/sites/options.js";
import { checkpoint, keepForRun, prepare, type Run } from "../../run.js";
import type { Opened } from "../analysis.js";
import { byLabel } from "../design.js";
import { intervalNames } from "../intervals.js";
import { siteNotes, testNotes } from "./notes.js";
import type { Plan } from "./readers.js";
import { openRegions, readRegions } from "./regions.js";
import { groupNamesOf, poolsFiles, samplesOf } from "./samples.js";
import { hasRegions, hasReplicates, type MethylationSettings } from "./settings.js";

type OpenedSites = Opened<Plan> & { settings: MethylationSettings; sampleSums(): SampleSums[] };

/** The rows, before ρ0 is known. */
export async function openSites(settings: MethylationSettings, sources: Source[][], run: Run): Promise<OpenedSites> {
  const { strata, maxCoverage, mergeStrands } = settings;
  const hasFile = settings.regions !== undefined;
  const samples = samplesOf(settings, hasFile ? sources.slice(0, -1) : sources);
  // A bad line is found before the long work.
  const file = hasFile ? await readRegions(sources[sources.length - 1][0]) : undefined;
  const onProgress = (fraction: number): void => checkpoint(run, "Reading", fraction);
  const resources = { workers: run.workers, ...run.openStore() };
  const sites = await joinSamples(samples, { ...siteOptionsOf(settings), onProgress }, resources, {
    maxCoverage,
    mergeStrands,
  });
  const regions = hasRegions(settings) ? await openRegions(sites, settings, file) : undefined;
  const table = keepForRun(regions?.table ?? sites, run);
  const firstCount = table.columns.length - 2 * samples.length;
  const plan = samples.map(({ name, group }, i) => ({
    name,
    group,
    columns: [0, 1].map((j) => firstCount + 2 * i + j),
  }));
  const opened: OpenedSites = {
    settings,
    table,
    plan,
    origins: plan.flatMap(({ columns }) => columns),
    effectNames: ["level_1", "level_2", "difference", ...intervalNames(settings)],
    places: { chromosome: 0, position: 1, name: file && 3 },
    groupNames: groupNamesOf(settings, samples),
    samples: plan,
    modifications: sites.modifications,
    shape: strata && [byLabel(strata).length],
    // Reads that are pooled over files or sites are not independent, as Fisher's test takes them to be.
    isApproximate: testNotes(settings).isApproximate || (!settings.design && poolsFiles(samples)),
    notes() {
      const notes = siteNotes(sites, samples, opened.settings);
      return regions?.withNotes(notes) ?? notes;
    },
    sampleSums: sites.sampleSums,
  };
  return opened;
}

export async function momentsOf({ table, plan, settings }: OpenedSites, run: Run): Promise<MomentSums> {
  let sums = NO_MOMENTS;
  for await (const own of prepare<MomentSums>(table, ["methylation", "batchMoments"], [plan, settings], "Joining", run))
    sums = addMoments(sums, own);
  return sums;
}

export async function openMethylation(
  settings: MethylationSettings,
  sources: Source[][],
  run: Run,
): Promise<Opened<Plan>> {
  const opened = await openSites(settings, sources, run);
  if (!hasReplicates(settings) || settings.rho !== undefined) return opened;
  // It is NaN where no row is tested, and any value will do then.
  opened.settings = { ...settings, rho: commonRho(await momentsOf(opened, run)) || 0 };
  return opened;
}
