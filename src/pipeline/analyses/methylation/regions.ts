import { type Design, labelsOf } from "../../../core/design/design.js";
import { refuse, type Warning, warning } from "../../../core/errors.js";
import type { SiteTable, Table } from "../../../io/index.js";
import { onOwnStrands } from "../../../io/regions/own-strands.js";
import { type RegionFile, regionsOf } from "../../../io/regions/read-regions.js";
import { siteRanges } from "../../../io/regions/site-ranges.js";
import { PLACE_COLUMNS } from "../../../io/sites/join-range.js";
import { packedTable, rowsOfBlock } from "../../../io/table/column-table.js";
import { type KeptBlock, keepBlock, loadBlocks } from "../../../io/table/kept-table.js";
import { recycleBlock } from "../../../io/table/make-table.js";
import { inOrder } from "../../../threads/ordered.js";
import type { Notes } from "../../notes.js";
import { checkpoint, type Run } from "../../run.js";
import { countedCauses, grouped } from "../../wording.js";
import { checkStrands, emptyRegions, regionWarnings } from "./region-notes.js";
import type { MethylationSettings } from "./settings.js";

/** Two modifications of one cytosine are counted on the same reads, so they can be neither added nor chained. */
export function checkOneModification({ modifications }: Pick<SiteTable, "modifications">, purpose: string): void {
  if (modifications.length < 2) return;
  refuse(
    `${purpose} need one modification, but the files have ${modifications.join(", ")}. Choose with option ‹modCode›.`,
  );
}

function contextWarnings({ contexts }: SiteTable, { context }: MethylationSettings): Warning[] {
  const message = `The regions add up sites of the contexts ${contexts.join(", ")}. Choose one with option ‹context›.`;
  return context === undefined && contexts.length > 1 ? [warning("mixed-contexts", message)] : [];
}

const SHORTEST_STRETCH = 3;

const examples = (names: Iterable<string>): string => [...names].slice(0, 3).join(", ");

/** The rows of tiles, of stretches, or of the regions of `file`. */
export async function openRegions(
  sites: SiteTable,
  design: Design,
  settings: MethylationSettings,
  file: RegionFile | undefined,
  run: Run,
): Promise<{ table: Table; notes(): Notes }> {
  const { tiles = 0, findRegions, stranded = false } = settings;
  const minSites = Math.max(settings.minSites ?? 1, findRegions ? SHORTEST_STRETCH : 1);
  const strandLines = file ? checkStrands(file, sites, stranded) : [];
  checkOneModification(sites, "Regions");
  const intervals = file ? regionsOf(file, sites.chromosomes) : findRegions ? "stretches" : tiles;
  const counts = settings.relabel
    ? design.samples.map(({ name }) => `level_${name}`)
    : sites.columns.slice(PLACE_COLUMNS.length);
  const blocks: KeptBlock[] = [];
  let [kept, sparse] = [0, 0];
  const onBothStrands = siteRanges(sites, intervals, stranded ? 1 : minSites, (count) => {
    sparse += count;
  });
  const lists = stranded ? onOwnStrands(onBothStrands, sites.columns.length, minSites, () => sparse++) : onBothStrands;
  for await (const block of inOrder(run.workers, lists, (worker, ranges) =>
    worker.call("rangeRows", { ranges, labels: labelsOf(design), settings }),
  )) {
    checkpoint(run, "Adding up", block.progress);
    blocks.push(keepBlock(block, run.keep));
    kept += rowsOfBlock(block);
    recycleBlock(block);
  }
  const naming = [...(file ? ["name"] : []), ...(stranded ? ["strand"] : [])];
  const columns = ["chr", "start", "end", ...naming, "sites", ...counts];
  const table = await packedTable(sites.name, columns, () => loadBlocks(blocks), sites.warnings);
  const listed = file && [...file.bed.values()].reduce((sum, { length }) => sum + length, 0);

  function reasonForNone(): string {
    if (!file || sparse > 0) return `No region has ${minSites} sites that both groups cover. Lower option ‹minSites›.`;
    const found = `${file.name} has the chromosomes ${examples(file.bed.keys())}, and the sites ${examples(sites.chromosomes)}`;
    return `No region has a site that both groups cover. ${emptyRegions(file) ?? `Check that they are of one assembly: ${found}.`}`;
  }

  function notes(): Notes {
    const losses = countedCauses([
      [listed ? listed - kept - sparse : 0, "without sites"],
      [sparse, `with fewer than ${minSites} sites`],
    ]);
    const line = `${file ? "Regions" : findRegions ? "Stretches of nearby sites, each with its best window" : `Tiles of ${tiles} bases`}: ${grouped(kept)}${losses.length > 0 ? `; left out ${losses.join(" and ")}` : ""}`;
    return {
      lines: [line, ...strandLines],
      fields: { regions: { listed, kept, sparse } },
      warnings: [...(file ? regionWarnings(file, stranded) : []), ...contextWarnings(sites, settings)],
      emptyReason: kept === 0 ? reasonForNone() : undefined,
    };
  }
  return { table: { ...table, isPacked: false }, notes };
}
