import { refuse, type Warning, warning } from "../../../core/errors.js";
import type { SiteTable, Source, Table } from "../../../io/index.js";
import { type BedRegion, readBed } from "../../../io/regions/read-bed.js";
import { siteRanges } from "../../../io/regions/site-ranges.js";
import { PLACE_COLUMNS } from "../../../io/sites/join-range.js";
import { bareName, hasBothSpellings } from "../../../io/sites/reconcile.js";
import { packedTable, rowsOfBlock } from "../../../io/table/column-table.js";
import { type KeptBlock, keepBlock, loadBlocks } from "../../../io/table/kept-table.js";
import { recycleBlock } from "../../../io/table/make-table.js";
import type { TableBlock } from "../../../io/table/types.js";
import { inOrder } from "../../../threads/ordered.js";
import { checkpoint, type Run } from "../../run.js";
import { countedCauses, grouped } from "../../wording.js";
import type { Notes } from "../analysis.js";
import type { MethylationSettings } from "./settings.js";

type Bed = Map<string, BedRegion[]>;

export interface RegionFile {
  name: string;
  bed: Bed;
  warnings: Warning[];
}

/** Two modifications of one cytosine are counted on the same reads, so they can be neither added nor chained. */
export function checkOneModification({ modifications }: Pick<SiteTable, "modifications">, purpose: string): void {
  if (modifications.length < 2) return;
  refuse(
    `${purpose} need one modification, but the files have ${modifications.join(", ")}. Choose with option ‹modCode›.`,
  );
}

/** The regions of each of the sites' chromosomes. `1` stands for `chr1`, and the reverse, unless the sites use both. */
function regionsOf(bed: Bed, chromosomes: string[]): (chromosome: string) => BedRegion[] {
  const byBareName = new Map(hasBothSpellings(chromosomes) ? [] : [...bed].map(([name, own]) => [bareName(name), own]));
  return (chromosome) => bed.get(chromosome) ?? byBareName.get(bareName(chromosome)) ?? [];
}

function contextWarnings({ contexts }: SiteTable, { context }: MethylationSettings): Warning[] {
  const message = `The regions add up sites of the contexts ${contexts.join(", ")}. Choose one with option ‹context›.`;
  return context === undefined && contexts.length > 1 ? [warning("mixed-contexts", message)] : [];
}

const examples = (names: Iterable<string>): string => [...names].slice(0, 3).join(", ");

export async function readRegions(source: Source): Promise<RegionFile> {
  const warnings: Warning[] = [];
  return { name: source.name, bed: await readBed(source, warnings), warnings };
}

/** The sites added up over tiles, or over the regions of `file`. `withNotes` adds to the notes on the sites. */
export async function openRegions(
  sites: SiteTable,
  settings: MethylationSettings,
  file: RegionFile | undefined,
  run: Run,
): Promise<{ table: Table & { kept: KeptBlock[] }; withNotes(notes: Notes): Notes }> {
  const { tiles = 0, minSites = 1 } = settings;
  checkOneModification(sites, "Regions");
  const intervals = file ? regionsOf(file.bed, sites.chromosomes) : tiles;
  const counts = sites.columns.slice(PLACE_COLUMNS.length);
  const blocks: KeptBlock[] = [];
  let [kept, sparse] = [0, 0];
  const lists = siteRanges(sites, intervals, minSites, (count) => {
    sparse = count;
  });
  for await (const summed of inOrder(run.workers, lists, (worker, ranges) =>
    worker.call("runTask", {
      analysis: "methylation",
      task: "sumRanges",
      argument: { ranges, samples: counts.length / 2 },
    }),
  )) {
    const block = summed as TableBlock;
    checkpoint(run, "Adding up", block.progress);
    blocks.push(keepBlock(block, run.keep));
    kept += rowsOfBlock(block);
    recycleBlock(block);
  }
  const columns = ["chr", "start", "end", ...(file ? ["name"] : []), "sites", ...counts];
  const table = await packedTable(sites.name, columns, () => loadBlocks(blocks), sites.warnings);
  const listed = file && [...file.bed.values()].reduce((sum, { length }) => sum + length, 0);

  function reasonForNone(): string {
    if (!file || sparse > 0) return `No region has ${minSites} sites that both groups cover. Lower option ‹minSites›.`;
    const found = `${file.name} has the chromosomes ${examples(file.bed.keys())}, and the sites ${examples(sites.chromosomes)}`;
    return `No region has a site that both groups cover. Check that they are of one assembly: ${found}.`;
  }

  function withNotes(notes: Notes): Notes {
    const losses = countedCauses([
      [listed ? listed - kept - sparse : 0, "without sites"],
      [sparse, `with fewer than ${minSites} sites`],
    ]);
    const line = `${file ? "Regions" : `Tiles of ${tiles} bases`}: ${grouped(kept)}${losses.length > 0 ? `; left out ${losses.join(" and ")}` : ""}`;
    return {
      ...notes,
      lines: [...notes.lines, line],
      fields: { ...notes.fields, regions: { listed, kept, sparse } },
      warnings: [...notes.warnings, ...(file?.warnings ?? []), ...contextWarnings(sites, settings)],
      emptyReason: notes.emptyReason ?? (kept === 0 ? reasonForNone() : undefined),
    };
  }
  return { table: { ...table, isPacked: false, kept: blocks }, withNotes };
}
