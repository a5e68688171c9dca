// Reads of alleles. A site's alleles take the place of its modification, so that only the same variant is joined.

import type { BlockBatch, HeldLabels } from "../table/batch.js";
import { readCountLists } from "../table/count-lists.js";
import { BATCH_ROWS } from "../table/scanner.js";
import type { TextBatch } from "../table/text-batch.js";
import type { SiteLayout } from "./layout.js";
import type { Counts } from "./site-counts.js";

/** There are only 255 codes, so all but single bases go by the change of length, up to this. */
const LONGEST_CHANGE = 50;

function variantName(reference: string, others: string): string {
  // GATK and bcftools list an allele that stands for any other.
  const alternative = others.replace(/,<(NON_REF|\*)>$/, "");
  const pair = `${reference}/${alternative}`.toUpperCase();
  if (/^[ACGTN]\/[ACGTN.*]$/.test(pair)) return pair;
  if (alternative.includes(",")) return "multiallelic";
  const change = alternative.length - reference.length;
  if (change === 0 || !/^[ACGTN/]+$/.test(pair)) return "other";
  return `${change > 0 ? "ins" : "del"}${Math.abs(change) > LONGEST_CHANGE ? "" : Math.abs(change)}`;
}

/** The variants that two columns of alleles name. */
export function variantsOf(batch: BlockBatch, columns: [number, number]): HeldLabels {
  const [reference, alternative] = columns.map((column) => batch.labels(column));
  const codes = batch.scanner.scratch("codes", Uint32Array, BATCH_ROWS);
  const [own, known, labels] = [codes.view(), new Map<number, number>(), [] as string[]];
  for (let row = 0; row < batch.length; row++) {
    const [first, second] = [reference.codes[row], alternative.codes[row]];
    const pair = first * BATCH_ROWS + second;
    if (!known.has(pair))
      known.set(pair, labels.push(variantName(reference.labels[first], alternative.labels[second])) - 1);
    own[row] = known.get(pair) as number;
  }
  return { codes, labels };
}

/** Of a VCF: the reads of the reference allele, and those of all others. */
export function alleleDepths(batch: TextBatch, format: number): (sample: SiteLayout) => Counts {
  const { scanner, length } = batch;
  const { codes, labels } = batch.labels(format);
  const fields = { codes, fields: labels.map((label) => label.split(":").indexOf("AD")) };
  return ({ cell = 0 }) =>
    batch.inField(cell, ":", fields, () => {
      const sums = batch.scratch("depths");
      readCountLists(batch, cell, "depths", sums);
      const others = scanner.scratch("second", Float64Array, BATCH_ROWS);
      others.view().set(sums);
      const reference = batch.inField(cell, ",", 0, () => batch.hold(cell, "count", "first"));
      scanner.kernels.subtractCounts(reference, others, length, others);
      return [reference, others];
    });
}

const SYNC_BASES = [..."ATCG."];
const SYNC_PAIRS = SYNC_BASES.flatMap((major) => SYNC_BASES.map((minor) => `${major}/${minor}`));

/** Of a sync file: each sample's reads of the two bases that are commonest in these samples. */
export function commonestBases(batch: TextBatch, samples: SiteLayout[]): { counts: Counts[]; alleles: HeldLabels } {
  const { scanner, length } = batch;
  const all = scanner.scratch("bases", Float64Array, 4 * samples.length * length);
  const counts = samples.map(({ cell = 0 }, i): Counts => {
    for (let base = 0; base < 4; base++) {
      const own = batch.inField(cell, ":", base, () => batch.hold(cell, "count", "parsed"));
      all.view().set(own.view(length), (4 * i + base) * length);
    }
    return [all.from(4 * i * length), all.from((4 * i + 1) * length)];
  });
  const codes = scanner.scratch("base pairs", Uint32Array, BATCH_ROWS);
  scanner.kernels.keepCommonest(all, samples.length, length, codes);
  return { counts, alleles: { codes, labels: SYNC_PAIRS } };
}
