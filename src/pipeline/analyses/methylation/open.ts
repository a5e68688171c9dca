import { comparedOnly, type Design, labelsOf, withoutUnpaired } from "../../../core/design/design.js";
import { addMoments, commonRho, MOMENT_COLUMNS, type MomentSums, NO_MOMENTS } from "../../../core/design/moments.js";
import { STATISTICS, type Statistic } from "../../../core/design/statistic.js";
import { takeBytes } from "../../../io/buffers.js";
import type { SiteTable, Source, Table } from "../../../io/index.js";
import { readGenes } from "../../../io/regions/genes.js";
import { type RegionFile, readRegions } from "../../../io/regions/read-regions.js";
import { joinSamples } from "../../../io/sites/join-sites.js";
import { siteOptionsOf } from "../../../io/sites/options.js";
import { rowsOfBlock } from "../../../io/table/column-table.js";
import type { KeptBlock } from "../../../io/table/kept-table.js";
import { withBlocks } from "../../../io/table/make-table.js";
import { checkpoint, prepare, type Run } from "../../run.js";
import type { Opened } from "../analysis.js";
import { LEVEL_EFFECTS } from "../effects.js";
import { intervalEffects } from "../intervals.js";
import type { SitePlan } from "./batches.js";
import { withGenes } from "./genes.js";
import { siteNotes, testNotes } from "./notes.js";
import { openRegions } from "./regions.js";
import { designOfFiles, groupNamesOfFiles } from "./samples.js";
import { hasRegions, type MethylationSettings, needsRho, statisticOf } from "./settings.js";

/** The sites at which the groups of a design can be compared. */
export interface Contrast {
  sites: SiteTable;
  /** Of the table's samples. */
  design: Design;
  /** The files of each. */
  lists: Source[][];
}

export interface OpenedSites extends Opened<SitePlan> {
  settings: MethylationSettings;
  table: Table & { kept: KeptBlock[] };
}

/** Reads and joins the files once, for designs that have the same samples. `lists` has the files of each. */
export async function joinContrasts(
  settings: MethylationSettings,
  designs: Design[],
  lists: Source[][],
  run: Run,
): Promise<Contrast[]> {
  const paired = designs.map(withoutUnpaired);
  const groups = paired.map(({ design }) => Array.from(labelsOf(design).groups));
  const samples = designs[0].samples.map(({ name }, i) => ({ name, sources: lists[i] }));
  const onProgress = (fraction: number): void => checkpoint(run, "Reading", fraction);
  const tables = await joinSamples(samples, groups, { ...siteOptionsOf(settings), onProgress }, run, settings);
  return tables.map((sites, i) => {
    sites.warnings.push(...paired[i].warnings);
    return {
      sites,
      design: comparedOnly(paired[i].design),
      lists: lists.filter((_, sample) => groups[i][sample] >= 0),
    };
  });
}

/** The rows of a contrast, before ρ0 is known. */
export async function openRows(
  settings: MethylationSettings,
  contrast: Contrast,
  file: RegionFile | undefined,
  run: Run,
): Promise<OpenedSites> {
  const { sites, design, lists } = contrast;
  const regions = hasRegions(settings) ? await openRegions(sites, settings, file, run) : undefined;
  const table = regions?.table ?? sites;
  const labels = labelsOf(design);
  const firstCount = table.columns.length - 2 * lists.length;
  const samples = design.samples.map(({ name }, i) => ({
    name,
    group: labels.groups[i],
    columns: [0, 1].map((j) => firstCount + 2 * i + j),
  }));
  const opened: OpenedSites = {
    settings,
    table,
    plan: { design, firstCount },
    origins: samples.flatMap(({ columns }) => columns),
    effects: [...LEVEL_EFFECTS, ...intervalEffects(settings)],
    places: { chromosome: 0, position: 1, name: file && 3 },
    groupNames: settings.design ? design.groups : groupNamesOfFiles(lists),
    samples,
    modifications: sites.modifications,
    shape: (STATISTICS[statisticOf(settings)] as Statistic).shape?.(labels),
    // Reads that are pooled over files or sites are not independent, as Fisher's test takes them to be.
    isApproximate: testNotes(settings).isApproximate || (!settings.design && lists.flat().length > 2),
    notes() {
      const notes = siteNotes(sites, design, lists, opened.settings);
      return regions?.withNotes(notes) ?? notes;
    },
  };
  return opened;
}

/** Unless the run has no later pass, the blocks keep each row's moments. */
export async function momentsOf({ table, plan, settings }: OpenedSites, run: Run): Promise<MomentSums> {
  const withRoom = withBlocks(table, async function* () {
    for await (const block of table.blocks())
      yield { ...block, prepared: takeBytes(8 * MOMENT_COLUMNS * rowsOfBlock(block)) };
  });
  const keepMoments = (prepared: Uint8Array, index: number): void => {
    table.kept[index].prepared = run.keep(prepared);
  };
  let sums = NO_MOMENTS;
  for await (const own of prepare<MomentSums>(
    run.isOnePass ? table : withRoom,
    ["methylation", "batchMoments"],
    [plan, settings],
    "Measuring",
    run,
    keepMoments,
  ))
    sums = addMoments(sums, own);
  return sums;
}

/** The contrast and the regions that the command's arguments give. */
export async function openFiles(
  settings: MethylationSettings,
  sources: Source[][],
  run: Run,
): Promise<[Contrast, RegionFile | undefined]> {
  const lists = sources.slice(
    0,
    sources.length - [settings.regions, settings.genes].filter((name) => name !== undefined).length,
  );
  const design = designOfFiles(settings, lists);
  // A bad line is found before the long work.
  const file = settings.regions === undefined ? undefined : await readRegions(sources[lists.length][0]);
  return [(await joinContrasts(settings, [design], lists, run))[0], file];
}

export async function openMethylation(
  settings: MethylationSettings,
  sources: Source[][],
  run: Run,
): Promise<OpenedSites> {
  const genes = settings.genes === undefined ? undefined : await readGenes(sources[sources.length - 1][0]);
  const [contrast, file] = await openFiles(settings, sources, run);
  const opened = await openRows(settings, contrast, file, run);
  if (!needsRho(settings) || (run.isOnePass && settings.rho !== undefined))
    return withGenes(opened, genes, contrast.sites);
  const sums = await momentsOf(opened, run);
  // It is NaN where no row is tested, and any value will do then.
  opened.settings = { ...settings, rho: settings.rho ?? (commonRho(sums) || 0) };
  return withGenes(opened, genes, contrast.sites);
}
