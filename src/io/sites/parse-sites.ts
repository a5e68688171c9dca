// From a block of a methylation file to checked, packed sites. Any thread can do this for any block.
import type { Region } from "../../core/wasm/workspace.js";
import { ByteList, recycle } from "../buffers.js";
import type { BlockBatch, HeldLabels } from "../table/batch.js";
import { openBatch } from "../table/make-table.js";
import { BATCH_ROWS } from "../table/scanner.js";
import type { TextBatch } from "../table/text-batch.js";
import type { TableBlock, TableLayout } from "../table/types.js";
import { alleleDepths, commonestBases, variantsOf } from "./alleles.js";
import type { SiteLayout } from "./layout.js";
import { type PackedSites, packSites } from "./pieces.js";
import { noSigns, readSiteCounts, type Signs } from "./site-counts.js";
import {
  basesFromCentre,
  contextOfBases,
  contextTag,
  emptyVocabulary,
  MODIFICATION_CODES,
  modificationTag,
  type Vocabulary,
} from "./vocabulary.js";

const STRAND_CODES = new Map(Object.entries({ ".": 0, "*": 0, "+": 1, F: 1, "-": 2, R: 2 }));

/** What the batches of one block give of one sample. */
interface Gathered {
  signs: Signs;
  batches: PackedSites[];
  packed: ByteList;
}

function withPart<T>(
  batch: BlockBatch,
  layout: SiteLayout,
  part: keyof NonNullable<SiteLayout["fields"]>,
  read: (column: number) => T,
): T {
  const [column = 0, field] = [layout[part], layout.fields?.[part]];
  return field === undefined ? read(column) : (batch as TextBatch).inField(column, ":", field, () => read(column));
}

function contextOf({ spellsContext, contextNames = {} }: SiteLayout, label: string): string {
  if (spellsContext) return contextOfBases(spellsContext === "centred" ? basesFromCentre(label) : label);
  return Object.hasOwn(contextNames, label) ? contextNames[label] : label;
}

/** What the rows say of strand, context and modification. */
function readTags(
  batch: BlockBatch,
  layout: SiteLayout,
  vocabulary: Vocabulary,
  alleles?: HeldLabels,
): Region<Float64Array> {
  const tags = batch.scanner.scratch("tags", Float64Array, BATCH_ROWS);
  tags.view(batch.length).fill(layout.statedContext ? contextTag(vocabulary, layout.statedContext) : 0);
  const add = ({ codes, labels }: HeldLabels, partOf: (label: string) => number | undefined): void => {
    const parts = labels.map(partOf);
    if (parts.includes(undefined)) {
      const row = codes.view().indexOf(parts.indexOf(undefined));
      throw batch.error("invalid-site", row, layout.strand as number, "a strand must be +, -, F, R or a dot");
    }
    batch.scanner.kernels.addToTags(tags, codes, new Float64Array(parts as number[]), batch.length);
  };
  const labelsOf = (part: "strand" | "context"): HeldLabels =>
    withPart(batch, layout, part, (column) => batch.holdLabels(column));
  if (layout.strand !== undefined)
    add(labelsOf("strand"), (label) => STRAND_CODES.get(layout.strandNames?.[label] ?? label));
  if (layout.context !== undefined)
    add(labelsOf("context"), (label) => contextTag(vocabulary, contextOf(layout, label)));
  if (layout.modification !== undefined) {
    add(batch.holdLabels(layout.modification), (label) => {
      const [code, motif = "."] = /^[^,]+,[A-Z]+,\d+$/.test(label) ? label.split(",") : [label];
      return modificationTag(vocabulary, MODIFICATION_CODES.get(code) ?? code) + contextTag(vocabulary, motif);
    });
  }
  const variants = layout.alleles ? variantsOf(batch, layout.alleles) : alleles;
  if (variants) add(variants, (label) => modificationTag(vocabulary, label));
  return tags;
}

function readPositions(batch: BlockBatch, layout: SiteLayout): Region<Float64Array> {
  const positions = withPart(batch, layout, "position", (column) => batch.hold(column, "count", "positions"));
  if (!layout.end) return positions;
  const { column, least, most } = layout.end;
  const ends = batch.hold(column, "count", "parsed");
  const odd = batch.scanner.kernels.firstOddLength(positions, ends, batch.length, least, most);
  if (odd < 0) return positions;
  const rule = `positions are read as counted from ${layout.base}, so an end must be ${least > 0 ? "above" : most > 0 ? "at least" : "equal to"} its start`;
  throw batch.error("invalid-site", odd, column, rule);
}

function readChromosomes(batch: BlockBatch, layout: SiteLayout): HeldLabels {
  const chromosomes = withPart(batch, layout, "chromosome", (column) => batch.holdLabels(column));
  const nameless = chromosomes.labels.indexOf("");
  if (nameless < 0) return chromosomes;
  const row = chromosomes.codes.view().indexOf(nameless);
  throw batch.error("invalid-site", row, layout.chromosome, "a site needs a chromosome");
}

/** The samples' layouts differ only in their counts. */
function packBatch(batch: BlockBatch, layouts: SiteLayout[], vocabulary: Vocabulary, samples: Gathered[]): void {
  const { scanner, length } = batch;
  const [layout] = layouts;
  const places = readPositions(batch, layout);
  const bases = layout.hasBaseCounts ? commonestBases(batch as TextBatch, layouts) : undefined;
  const depthsOf = layout.format === undefined ? undefined : alleleDepths(batch as TextBatch, layout.format);
  const tags = readTags(batch, layout, vocabulary, bases?.alleles);
  const chromosomes = readChromosomes(batch, layout);
  for (const [i, { signs, batches, packed }] of samples.entries()) {
    const [methylated, unmethylated] =
      bases?.counts[i] ?? depthsOf?.(layouts[i]) ?? readSiteCounts(batch, layouts[i], signs);
    // Packing overwrites the positions.
    const isLast = i === samples.length - 1;
    const positions = isLast ? places : scanner.scratch("own positions", Float64Array, BATCH_ROWS);
    if (!isLast) positions.view().set(places.view(length));
    const bad = scanner.kernels.checkSites(positions, 1 - layout.base, methylated, unmethylated, length);
    if (bad >= 0) {
      if (methylated.view()[bad] + unmethylated.view()[bad] >= 2 ** 32)
        throw batch.error("limit-exceeded", bad, layout.position, "the coverage of this site must be below 2^32");
      const rule = `in this format a position is counted from ${layout.base}, and must be below 2^32`;
      throw batch.error("invalid-site", bad, layout.position, rule);
    }
    batches.push(
      packSites(scanner.workspace, [positions, methylated, unmethylated, tags], chromosomes, length, packed),
    );
  }
}

export interface SiteBlock {
  table: TableLayout;
  /** One for each sample that is read. */
  layouts: SiteLayout[];
  block: TableBlock;
}

export interface ParsedSites {
  vocabulary: Vocabulary;
  /** The samples' pieces, one sample after another. */
  bytes: Uint8Array;
  samples: (Omit<Gathered, "packed"> & { length: number })[];
}

export function parseSites({ table, layouts, block }: SiteBlock): ParsedSites {
  const reader = openBatch(table);
  const vocabulary = emptyVocabulary();
  // Text is in the scanner before its first batch, so its buffer can take the pieces.
  const all = new ByteList(table.delimiter ? block.bytes : undefined);
  const gathered = layouts.map(
    (_, i): Gathered => ({ signs: noSigns(), batches: [], packed: i === 0 ? all : new ByteList() }),
  );
  try {
    for (const batch of reader.batchesOf(block)) packBatch(batch, layouts, vocabulary, gathered);
  } finally {
    reader.scanner.giveBack();
  }
  const samples = gathered.map(({ packed, ...own }) => ({ ...own, length: packed.length }));
  for (const { packed } of gathered.slice(1)) {
    all.append(packed.bytes);
    recycle(packed.bytes);
  }
  return { vocabulary, bytes: all.bytes, samples };
}
