import { comparedOnly, type Design, labelsOf, withoutUnpaired } from "../../../core/design/design.js";
import { addMoments, commonRho, type MomentSums, NO_MOMENTS } from "../../../core/design/moments.js";
import { STATISTICS, type Statistic } from "../../../core/design/statistic.js";
import type { SiteTable, Source, Table } from "../../../io/index.js";
import { readGenes } from "../../../io/regions/genes.js";
import { type RegionFile, readRegions } from "../../../io/regions/read-regions.js";
import { PLACE_COLUMNS } from "../../../io/sites/join-range.js";
import { joinSamples } from "../../../io/sites/join-sites.js";
import { siteOptionsOf } from "../../../io/sites/options.js";
import { listsOfSamples } from "../../../io/sites/table-samples.js";
import { checkSites } from "../../checks/index.js";
import { joinNotes, type Notes } from "../../notes.js";
import { once } from "../../once.js";
import { checkpoint, prepare, type Run } from "../../run.js";
import type { Opened } from "../analysis.js";
import { LEVEL_EFFECTS, SCORE } from "../effects.js";
import { intervalEffects } from "../intervals.js";
import type { SitePlan } from "./batches.js";
import { withGenes } from "./genes.js";
import { siteNotes, testNotes } from "./notes.js";
import { openRegions } from "./regions.js";
import { designOfFiles, filesOf, groupNamesOfFiles } from "./samples.js";
import { hasRegions, type MethylationSettings, needsRho, relabelsRegions, statisticOf } from "./settings.js";

/** The sites at which the groups of a design can be compared. */
export interface Contrast {
  sites: SiteTable;
  /** Of the table's samples. */
  design: Design;
  /** The files of each. */
  lists: Source[][];
  /** The samples are compared once, when this is first called. */
  checks(): Promise<Partial<Notes>>;
  /** For the option `regions`. */
  file?: RegionFile;
}

export interface OpenedSites extends Opened<SitePlan> {
  settings: MethylationSettings;
}

/** Reads and joins the files once, for designs that have the same samples. `lists` has the files of each. */
export async function joinContrasts(
  settings: MethylationSettings,
  designs: Design[],
  lists: Source[][],
  run: Run,
  takeAnyTwo = designs.map(() => relabelsRegions(settings)),
): Promise<Contrast[]> {
  const paired = designs.map(withoutUnpaired);
  const groups = paired.map(({ design }) => Array.from(labelsOf(design).groups));
  const samples = designs[0].samples.map(({ name }, i) => ({ name, sources: lists[i] }));
  const onProgress = (fraction: number): void => checkpoint(run, "Reading", fraction);
  const options = { ...siteOptionsOf(settings), onProgress };
  const tables = await joinSamples(samples, groups, options, run, settings, takeAnyTwo);
  return tables.map((sites, i) => {
    sites.warnings.push(...paired[i].warnings);
    const design = comparedOnly(paired[i].design);
    const own = lists.filter((_, sample) => groups[i][sample] >= 0);
    return { sites, design, lists: own, checks: once(() => checkSites(sites, design, own.map(filesOf))) };
  });
}

/** The rows of a contrast. Only relabelled regions need ρ0 for that. */
async function openRows(settings: MethylationSettings, contrast: Contrast, run: Run): Promise<OpenedSites> {
  const { sites, design, lists, checks, file } = contrast;
  const regions = hasRegions(settings) ? await openRegions(sites, design, settings, file, run) : undefined;
  // This thread has time for them while the workers count. A failure shows when the notes are asked for.
  if (!run.isOnePass) checks().catch(() => {});
  const table = regions?.table ?? sites;
  const labels = labelsOf(design);
  const width = relabelsRegions(settings) ? 1 : 2;
  const firstCount = table.columns.length - width * lists.length;
  const samples = design.samples.map(({ name }, i) => ({
    name,
    group: labels.groups[i],
    columns: [0, 1].slice(0, width).map((j) => firstCount + width * i + j),
  }));
  const opened: OpenedSites = {
    settings,
    table,
    plan: { design, labels, firstCount },
    origins: samples.flatMap(({ columns }) => columns),
    effects: [...LEVEL_EFFECTS, ...(settings.relabel ? [SCORE] : intervalEffects(settings))],
    places: { chromosome: 0, position: 1, name: regions && file && 3 },
    groupNames: settings.design ? design.groups : groupNamesOfFiles(lists),
    samples,
    sites: regions && sites,
    modifications: sites.modifications,
    shape: (STATISTICS[statisticOf(settings)] as Statistic).shape?.(labels),
    // Reads that are pooled over files or sites are not independent, as Fisher's test takes them to be.
    isApproximate: testNotes(settings).isApproximate || (!settings.design && lists.flat().length > 2),
    notes: async () =>
      joinNotes(siteNotes(sites, design, lists, opened.settings), await checks(), regions?.notes() ?? {}),
  };
  return opened;
}

async function momentsOf(table: Table, plan: SitePlan, settings: MethylationSettings, run: Run): Promise<MomentSums> {
  let sums = NO_MOMENTS;
  for await (const own of prepare<MomentSums>(table, "batchMoments", [plan, settings], "Measuring", run))
    sums = addMoments(sums, own);
  return sums;
}

/** Relabelling takes ρ0 from the sites, and the test for replicates from its own rows, which it gives too. */
export async function measure(
  settings: MethylationSettings,
  contrast: Contrast,
  run: Run,
): Promise<{ sums: MomentSums; opened?: OpenedSites }> {
  if (settings.relabel) {
    const plan = { design: contrast.design, labels: labelsOf(contrast.design), firstCount: PLACE_COLUMNS.length };
    const own = hasRegions(settings) ? { ...settings, minTotal: undefined, maxTotal: undefined } : settings;
    return { sums: await momentsOf(contrast.sites, plan, own, run) };
  }
  const opened = await openRows(settings, contrast, run);
  return { sums: await momentsOf(opened.table, opened.plan, settings, run), opened };
}

export async function openContrast(given: MethylationSettings, contrast: Contrast, run: Run): Promise<OpenedSites> {
  if (!needsRho(given) || given.rho !== undefined) return openRows(given, contrast, run);
  const { sums, opened } = await measure(given, contrast, run);
  // It is NaN where no row is tested, and any value will do then.
  const settings = { ...given, rho: commonRho(sums) || 0 };
  return opened ? Object.assign(opened, { settings }) : openRows(settings, contrast, run);
}

/** The contrast that the command's arguments give. */
export async function openFiles(settings: MethylationSettings, sources: Source[][], run: Run): Promise<Contrast> {
  const named = [settings.regions, settings.genes].filter((name) => name !== undefined);
  const given = sources.slice(0, sources.length - named.length);
  const lists = await listsOfSamples(given, settings.read);
  const design = designOfFiles(settings, lists);
  // A bad line is found before the long work.
  const file = settings.regions === undefined ? undefined : await readRegions(sources[given.length][0]);
  const [contrast] = await joinContrasts(settings, [design], lists, run);
  return { ...contrast, file };
}

export async function openMethylation(
  settings: MethylationSettings,
  sources: Source[][],
  run: Run,
): Promise<OpenedSites> {
  const genes = settings.genes === undefined ? undefined : await readGenes(sources[sources.length - 1][0]);
  const contrast = await openFiles(settings, sources, run);
  return withGenes(await openContrast(settings, contrast, run), genes, contrast.sites);
}
