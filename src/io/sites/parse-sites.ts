// From a block of a methylation file to checked, packed sites. Any thread can do this for any block.
import { type Region, updated } from "../../core/wasm/workspace.js";
import { ByteList } from "../buffers.js";
import type { BlockBatch } from "../table/batch.js";
import { openBatch } from "../table/make-table.js";
import { BATCH_ROWS } from "../table/scanner.js";
import type { Layout, TableBlock } from "../table/types.js";
import type { SiteLayout } from "./layout.js";
import { type Piece, packPiece, SITE_WORDS } from "./pieces.js";
import { noSigns, readSiteCounts, type Signs } from "./site-counts.js";
import {
  contextOfBases,
  contextTag,
  emptyVocabulary,
  MODIFICATION_CODES,
  modificationTag,
  type Vocabulary,
} from "./vocabulary.js";

const STRAND_CODES = new Map(Object.entries({ ".": 0, "*": 0, "+": 1, F: 1, "-": 2, R: 2 }));

/** What the batches of one block add to. */
interface Gathered {
  vocabulary: Vocabulary;
  signs: Signs;
  packed: ByteList;
}

/** Adds to the tags what the rows say of strand, context and modification. */
function addTags(batch: BlockBatch, layout: SiteLayout, vocabulary: Vocabulary, sites: Region<Uint32Array>): void {
  const add = (column: number | undefined, partOf: (label: string) => number | undefined): void => {
    if (column === undefined) return;
    const { codes, labels } = batch.holdLabels(column);
    const parts = labels.map(partOf);
    if (parts.includes(undefined)) {
      const row = codes.view().indexOf(parts.indexOf(undefined));
      throw batch.error("invalid-site", row, column, "a strand must be +, -, F, R or a dot");
    }
    batch.scanner.kernels.addToTags(sites, codes, new Uint32Array(parts as number[]), batch.length);
  };
  add(layout.strand, (label) => STRAND_CODES.get(layout.strandNames?.[label] ?? label));
  add(layout.context, (label) => contextTag(vocabulary, layout.spellsContext ? contextOfBases(label) : label));
  add(layout.modification, (label) => {
    const [code, motif = "."] = /^[^,]+,[A-Z]+,\d+$/.test(label) ? label.split(",") : [label];
    return modificationTag(vocabulary, MODIFICATION_CODES.get(code) ?? code) + contextTag(vocabulary, motif);
  });
}

function readPositions(batch: BlockBatch, layout: SiteLayout): Region<Float64Array> {
  const positions = batch.hold(layout.position, "count", "positions");
  if (!layout.end) return positions;
  const { column, least, most } = layout.end;
  const ends = batch.hold(column, "count", "parsed");
  const odd = batch.scanner.kernels.firstOddLength(positions, ends, batch.length, least, most);
  if (odd < 0) return positions;
  const rule = `positions are read as counted from ${layout.base}, so an end must be ${least > 0 ? "above" : most > 0 ? "at least" : "equal to"} its start`;
  throw batch.error("invalid-site", odd, column, rule);
}

function readSites(batch: BlockBatch, layout: SiteLayout, { vocabulary, signs }: Gathered): Region<Uint32Array> {
  const { scanner, length } = batch;
  const sites = scanner.scratch("sites", Uint32Array, SITE_WORDS * BATCH_ROWS);
  const positions = readPositions(batch, layout);
  const [methylated, unmethylated] = readSiteCounts(batch, layout, signs);
  const tag = layout.statedContext ? contextTag(vocabulary, layout.statedContext) : 0;
  const bad = scanner.kernels.composeSites(positions, 1 - layout.base, methylated, unmethylated, tag, length, sites);
  if (bad >= 0) {
    if (methylated.view()[bad] + unmethylated.view()[bad] >= 2 ** 32)
      throw batch.error("limit-exceeded", bad, layout.position, "the coverage of this site must be below 2^32");
    const rule = `in this format a position is counted from ${layout.base}, and must be below 2^32`;
    throw batch.error("invalid-site", bad, layout.position, rule);
  }
  addTags(batch, layout, vocabulary, sites);
  return sites;
}

/** A sorted piece for each chromosome, or else one unsorted piece. */
function packBatch(batch: BlockBatch, layout: SiteLayout, gathered: Gathered): Piece[] {
  const { vocabulary, packed } = gathered;
  const { scanner, length } = batch;
  const sites = readSites(batch, layout, gathered);
  const { codes, labels } = batch.holdLabels(layout.chromosome);
  const nameless = labels.indexOf("");
  if (nameless >= 0)
    throw batch.error("invalid-site", codes.view().indexOf(nameless), layout.chromosome, "a site needs a chromosome");

  const starts = [0];
  for (let run = 0; run < labels.length; run++)
    starts.push(scanner.kernels.endOfRun(sites, codes, starts[run], length));
  if (starts[labels.length] === length) {
    return labels.map((name, run) => {
      const rows = starts[run + 1] - starts[run];
      const own = sites.from(SITE_WORDS * starts[run]);
      return packPiece(scanner.workspace, own, { chromosomes: [[name, rows]], rows, vocabulary }, packed);
    });
  }
  const counts = new Uint32Array(labels.length);
  scanner.kernels.countCodes(codes, length, updated(counts));
  const chromosomes = labels.map((name, code): [string, number] => [name, counts[code]]);
  const about = { chromosomes, rows: length, vocabulary };
  return [packPiece(scanner.workspace, sites, about, packed, codes)];
}

export interface SiteBlock {
  table: Layout;
  layout: SiteLayout;
  block: TableBlock;
}

export function parseSites({ table, layout, block }: SiteBlock): { pieces: Piece[]; bytes: Uint8Array; signs: Signs } {
  const reader = openBatch(table);
  const gathered = { vocabulary: emptyVocabulary(), signs: noSigns(), packed: new ByteList(block.bytes) };
  const pieces: Piece[] = [];
  try {
    for (const batch of reader.batchesOf(block)) pieces.push(...packBatch(batch, layout, gathered));
  } finally {
    reader.scanner.giveBack();
  }
  return { pieces, bytes: gathered.packed.bytes, signs: gathered.signs };
}
