// From a block of a methylation file to checked, packed sites. Any thread can do this for any block.
import type { Region } from "../../core/wasm/workspace.js";
import { ByteList } from "../buffers.js";
import type { BlockBatch } from "../table/batch.js";
import { openBatch } from "../table/make-table.js";
import { BATCH_ROWS } from "../table/scanner.js";
import type { TableBlock, TableLayout } from "../table/types.js";
import type { SiteLayout } from "./layout.js";
import { type PackedSites, packSites } from "./pieces.js";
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
function addTags(batch: BlockBatch, layout: SiteLayout, vocabulary: Vocabulary, tags: Region<Float64Array>): void {
  const add = (column: number | undefined, partOf: (label: string) => number | undefined): void => {
    if (column === undefined) return;
    const { codes, labels } = batch.holdLabels(column);
    const parts = labels.map(partOf);
    if (parts.includes(undefined)) {
      const row = codes.view().indexOf(parts.indexOf(undefined));
      throw batch.error("invalid-site", row, column, "a strand must be +, -, F, R or a dot");
    }
    batch.scanner.kernels.addToTags(tags, codes, new Float64Array(parts as number[]), batch.length);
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

function packBatch(batch: BlockBatch, layout: SiteLayout, { vocabulary, signs, packed }: Gathered): PackedSites {
  const { scanner, length } = batch;
  const positions = readPositions(batch, layout);
  const [methylated, unmethylated] = readSiteCounts(batch, layout, signs);
  const bad = scanner.kernels.checkSites(positions, 1 - layout.base, methylated, unmethylated, length);
  if (bad >= 0) {
    if (methylated.view()[bad] + unmethylated.view()[bad] >= 2 ** 32)
      throw batch.error("limit-exceeded", bad, layout.position, "the coverage of this site must be below 2^32");
    const rule = `in this format a position is counted from ${layout.base}, and must be below 2^32`;
    throw batch.error("invalid-site", bad, layout.position, rule);
  }
  const tags = scanner.scratch("tags", Float64Array, BATCH_ROWS);
  tags.view(length).fill(layout.statedContext ? contextTag(vocabulary, layout.statedContext) : 0);
  addTags(batch, layout, vocabulary, tags);
  const chromosomes = batch.holdLabels(layout.chromosome);
  const nameless = chromosomes.labels.indexOf("");
  if (nameless >= 0)
    throw batch.error(
      "invalid-site",
      chromosomes.codes.view().indexOf(nameless),
      layout.chromosome,
      "a site needs a chromosome",
    );
  return packSites(scanner.workspace, [positions, methylated, unmethylated, tags], chromosomes, length, packed);
}

export interface SiteBlock {
  table: TableLayout;
  layout: SiteLayout;
  block: TableBlock;
}

export type ParsedSites = Omit<Gathered, "packed"> & { batches: PackedSites[]; bytes: Uint8Array };

export function parseSites({ table, layout, block }: SiteBlock): ParsedSites {
  const reader = openBatch(table);
  // Text is in the scanner before its first batch, so its buffer can take the pieces.
  const packed = new ByteList(table.delimiter ? block.bytes : undefined);
  const found = { vocabulary: emptyVocabulary(), signs: noSigns() };
  try {
    const batches = Array.from(reader.batchesOf(block), (batch) => packBatch(batch, layout, { ...found, packed }));
    return { ...found, batches, bytes: packed.bytes };
  } finally {
    reader.scanner.giveBack();
  }
}
