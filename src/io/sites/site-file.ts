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
  layout: SiteLayout,
  { workers, keep }: Parsers,
  onProgress: (fraction: number) => void,
): Promise<Pick<SiteFile, "chromosomes" | "sites"> & { signs: Signs }> {
  const signs = noSigns();
  const pieces: Piece[] = [];
  const parsed = dealBlocks(workers, table, (worker, block) => {
    onProgress(block.progress);
    const known = { ...layout, areCountsSeparate: hasCountAbove(signs.comparison) };
    return worker.call("parseSites", { table: table.layout, layout: known, block });
  });
  for await (const { batches, bytes, vocabulary, signs: more } of parsed) {
    for (const key of ["comparison", "levels"] as const) signs[key] = signs[key].map((sum, i) => sum + more[key][i]);
    listPieces(batches, { bytes: keep(bytes), vocabulary }, pieces);
    recycle(bytes);
  }
  const chromosomes = byChromosome(pieces) ?? byChromosome(await sortPieces(pieces, keep));
  return {
    chromosomes: chromosomes as SiteFile["chromosomes"],
    sites: pieces.reduce((sum, { rows }) => sum + rows, 0),
    signs,
  };
}

export async function readSiteFile(
  source: Source,
  stated: Stated,
  options: ReadOptions | undefined,
  resources: Parsers,
  onProgress: (fraction: number) => void,
): Promise<SiteFile> {
  let table = await openAnyTable(source, options);
  if (table.preview.length === 0) return { table, chromosomes: new Map(), sites: 0, warnings: [] };
  if (!stated.columns && isSpacedBedMethyl(table))
    table = await openAnyTable(source, { ...options, delimiter: "space" });
  const found = recognise(table, stated);
  const { signs, ...pieces } = await readPieces(table, found.layout, resources, onProgress);
  const warnings = [...table.warnings, ...found.warnings, ...judgeSigns(table, found, signs)];
  return { table, ...found, ...pieces, warnings };
}
