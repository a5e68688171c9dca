import type { Warning } from "../../core/errors.js";
import type { Worker } from "../../threads/worker.js";
import { recycle } from "../buffers.js";
import type { Source } from "../bytes/source.js";
import { hasCountAbove } from "../columns/totals-by-data.js";
import type { Keep } from "../store.js";
import { dealBlocks } from "../table/deal-blocks.js";
import { openAnyTable } from "../table/open-table.js";
import type { ReadOptions, Table } from "../table/types.js";
import { isSpacedBedMethyl } from "./formats/bed.js";
import type { SiteFormat } from "./formats.js";
import type { SiteLayout } from "./layout.js";
import type { parseSites } from "./parse-sites.js";
import { listPieces, type Piece } from "./pieces.js";
import { judgeSigns, recognise, type Stated } from "./recognise.js";
import { noSigns, type Signs } from "./site-counts.js";
import { sortPieces } from "./sort-sites.js";
import { isTableSample, layoutOfSample } from "./table-samples.js";

/** Who parses, and where the pieces wait. */
interface Parsers {
  workers: Worker<{ parseSites: typeof parseSites }>[];
  keep: Keep;
}

/** A methylation file, parsed and in order. */
export interface SiteFile {
  table: Table;
  /** A file without rows needs neither. */
  format?: SiteFormat;
  layout?: SiteLayout;
  /** In order of appearance, each with its pieces by position. */
  chromosomes: Map<string, Piece[]>;
  sites: number;
  warnings: Warning[];
}

/** Undefined unless every piece is sorted, and starts where the one before it on its chromosome has ended. */
function byChromosome(pieces: Piece[]): SiteFile["chromosomes"] | undefined {
  const chromosomes: SiteFile["chromosomes"] = new Map();
  for (const piece of pieces) {
    const list = chromosomes.get(piece.chromosome);
    if (!(piece.first >= (list?.at(-1)?.last ?? 0))) return undefined;
    if (list) list.push(piece);
    else chromosomes.set(piece.chromosome, [piece]);
  }
  return chromosomes;
}

async function readPieces(
  table: Table,
  layouts: SiteLayout[],
  { workers, keep }: Parsers,
  onProgress: (fraction: number) => void,
): Promise<(Pick<SiteFile, "chromosomes" | "sites"> & { signs: Signs })[]> {
  const all = layouts.map(() => ({ signs: noSigns(), pieces: [] as Piece[] }));
  const parsed = dealBlocks(workers, table, (worker, block) => {
    onProgress(block.progress);
    const known = layouts.map((layout, i) => ({
      areCountsSeparate: hasCountAbove(all[i].signs.comparison),
      ...layout,
    }));
    return worker.call("parseSites", { table: table.layout, layouts: known, block });
  });
  for await (const { samples, bytes, vocabulary } of parsed) {
    const block = { bytes: keep(bytes), vocabulary };
    let start = 0;
    for (const [sample, { batches, signs: more, length }] of samples.entries()) {
      const { signs, pieces } = all[sample];
      for (const key of ["comparison", "levels"] as const) signs[key] = signs[key].map((sum, i) => sum + more[key][i]);
      listPieces(batches, block, pieces, start);
      start += length;
    }
    recycle(bytes);
  }
  const found = [];
  for (const { signs, pieces } of all) {
    const chromosomes = byChromosome(pieces) ?? byChromosome(await sortPieces(pieces, keep));
    const sites = pieces.reduce((sum, { rows }) => sum + rows, 0);
    found.push({ chromosomes: chromosomes as SiteFile["chromosomes"], sites, signs });
  }
  return found;
}

/** `sources` are one file, or samples of one table. */
export async function readSiteFiles(
  sources: Source[],
  stated: Stated,
  options: ReadOptions | undefined,
  resources: Parsers,
  onProgress: (fraction: number) => void,
): Promise<SiteFile[]> {
  const source = isTableSample(sources[0]) ? sources[0].table : sources[0];
  let table = await openAnyTable(source, options);
  const named = ({ name }: Source): Table => ({ ...table, name });
  if (table.preview.length === 0)
    return sources.map((own) => ({ table: named(own), chromosomes: new Map(), sites: 0, warnings: [] }));
  if (!stated.columns && isSpacedBedMethyl(table))
    table = await openAnyTable(source, { ...options, delimiter: "space" });
  const found = recognise(table, stated);
  const layouts = sources.map((own) => layoutOfSample(table.name, found.layout, own));
  const read = await readPieces(table, layouts, resources, onProgress);
  // radmeth's header is short by design.
  const ofTable = table.warnings.filter(
    ({ code }) => found.format !== "radmeth" || !/^(short-header|skipped-title)$/.test(code),
  );
  return read.map(({ signs, ...pieces }, i) => {
    const own = { ...found, layout: layouts[i] };
    return {
      table: named(sources[i]),
      ...own,
      ...pieces,
      warnings: [...ofTable, ...found.warnings, ...judgeSigns(table, own, signs)],
    };
  });
}
