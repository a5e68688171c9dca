import type { Warning } from "../../core/errors.js";
import type { Worker } from "../../threads/worker.js";
import { recycle } from "../buffers.js";
import type { Source } from "../bytes/source.js";
import { hasCountAbove } from "../columns/totals-by-data.js";
import type { Keep } from "../store.js";
import { dealBlocks } from "../table/deal-blocks.js";
import { openAnyTable } from "../table/open-table.js";
import type { ReadOptions, Table } from "../table/types.js";
import { type ChromosomeNames, rankChromosomes } from "./chromosomes.js";
import { isSpacedBedMethyl } from "./formats/bed.js";
import type { SiteFormat } from "./formats.js";
import type { SiteLayout } from "./layout.js";
import type { parseSites } from "./parse-sites.js";
import { Pieces } from "./pieces.js";
import { judgeSigns, recognise, type Stated } from "./recognise.js";
import { noSigns, type Signs } from "./site-counts.js";
import { sortPieces } from "./sort-sites.js";
import { isTableSample, layoutOfSample } from "./table-samples.js";
import type { Vocabulary } from "./vocabulary.js";

/** Who parses, where the pieces wait, and the numbers of their chromosomes. */
export interface Parsers {
  workers: Worker<{ parseSites: typeof parseSites }>[];
  keep: Keep;
  names: ChromosomeNames;
}

/** A methylation file, parsed and in order. */
export interface SiteFile {
  name: string;
  /** A file without rows needs neither. */
  format?: SiteFormat;
  layout?: SiteLayout;
  /** Whether its first rows tell the strands apart, and name a context. */
  hasStrands?: boolean;
  hasContexts?: boolean;
  /** Those of each chromosome are in the order of their positions. */
  pieces: Pieces;
  vocabulary: Vocabulary;
  /** In order of appearance, by their numbers among `names`, which all files of a join share. */
  chromosomes: number[];
  names: string[];
  sites: number;
  warnings: Warning[];
}

/** Whether every piece is sorted, and starts where the one before it on its chromosome has ended. */
function isInOrder({ chromosomes, firsts, lasts }: Pieces, { names }: ChromosomeNames): boolean {
  const ends = new Float64Array(names.length);
  for (let piece = 0; piece < chromosomes.length; ends[chromosomes[piece]] = lasts[piece++])
    if (!(firsts[piece] >= ends[chromosomes[piece]])) return false;
  return true;
}

const fileOf = (name: string, pieces: Pieces, { names }: ChromosomeNames, warnings: Warning[] = []): SiteFile => ({
  name,
  pieces,
  vocabulary: pieces.vocabulary(),
  chromosomes: rankChromosomes([{ ...pieces, names }]).chromosomes,
  names,
  sites: pieces.rows.reduce((sum, rows) => sum + rows, 0),
  warnings,
});

async function readPieces(
  table: Table,
  layouts: SiteLayout[],
  { workers, keep, names }: Parsers,
  onProgress: (fraction: number) => void,
): Promise<{ pieces: Pieces; signs: Signs }[]> {
  const all = layouts.map(() => ({ signs: noSigns(), pieces: new Pieces() }));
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
      pieces.add(batches, names, block, start);
      start += length;
    }
    recycle(bytes);
  }
  for (const own of all) if (!isInOrder(own.pieces, names)) own.pieces = await sortPieces(own.pieces, names, keep);
  return all;
}

function recordsContext({ preview }: Table, { context, statedContext, modification }: SiteLayout): boolean {
  const hasMotifs = modification !== undefined && preview[0][modification].includes(",");
  return context !== undefined || statedContext !== undefined || hasMotifs;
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
  if (table.preview.length === 0) return sources.map(({ name }) => fileOf(name, new Pieces(), resources.names));
  if (!stated.columns && isSpacedBedMethyl(table))
    table = await openAnyTable(source, { ...options, delimiter: "space" });
  const found = recognise(table, stated);
  const layouts = sources.map((own) => layoutOfSample(table.name, found.layout, own));
  const read = await readPieces(table, layouts, resources, onProgress);
  // radmeth's header is short by design.
  const ofTable = table.warnings.filter(
    ({ code }) => found.format !== "radmeth" || !/^(short-header|skipped-title)$/.test(code),
  );
  const tells = (column?: number): boolean =>
    column !== undefined && table.preview.some((cells) => !/^[.*]$/.test(cells[column]));
  return read.map(({ signs, pieces }, i) => {
    const own = { ...found, layout: layouts[i] };
    const warnings = [...ofTable, ...found.warnings, ...judgeSigns(table, own, signs)];
    const told = { hasStrands: tells(own.layout.strand), hasContexts: recordsContext(table, own.layout) };
    return { ...own, ...told, ...fileOf(sources[i].name, pieces, resources.names, warnings) };
  });
}
