import { BLOCK_ROWS, type Block } from "../table/column-table.js";
import { emptyAccount } from "./account.js";
import {
  CONTEXT_BITS,
  CONTEXT_SHIFT,
  METHYLATED,
  MODIFICATION_BITS,
  MODIFICATION_SHIFT,
  STRAND_BITS,
  STRANDS,
  TAG,
  UNMETHYLATED,
  type Vocabulary,
} from "./packed-sites.js";

/** What tells two sites at one position apart. */
const KEY_BITS = STRAND_BITS | MODIFICATION_BITS;
/** Three strands for each of 256 codes. */
const MAX_KEYS = 768;

export interface Filters {
  /** As tags; none means all. */
  contexts: number[];
  modification: number;
  minCoverage: number;
}

/** Collects the rows that the files have at one position, and turns them into joined sites. */
export class Matcher {
  readonly account = emptyAccount();
  /** For each file, the rows that repeat an earlier one. */
  readonly repeats: number[];
  nearMisses = 0;
  /** The joined sites that wait to be taken. */
  rows = 0;
  private readonly out = Array.from({ length: 9 }, () => new Float64Array(BLOCK_ROWS + MAX_KEYS));
  private entries = 0;
  private readonly files: number[] = [];
  private readonly tags: Int32Array;
  private readonly counts: Uint32Array;
  private readonly keys: Int32Array;
  private readonly order = new Int32Array(MAX_KEYS);
  private readonly sums = new Float64Array(4);
  /** Bisulfite files name no modification. They match the chosen one, or else 5mC, or else modkit's "any on C". */
  private readonly standIns: number[];

  constructor(
    private readonly sideOf: number[],
    private readonly vocabulary: Vocabulary,
    private readonly filters: Filters,
  ) {
    this.repeats = sideOf.map(() => 0);
    this.tags = new Int32Array(MAX_KEYS * sideOf.length);
    this.keys = new Int32Array(this.tags.length);
    this.counts = new Uint32Array(2 * this.tags.length);
    this.standIns = filters.modification
      ? [filters.modification]
      : ["m", "C"].map((code) => vocabulary.modificationTag(code));
  }

  /** Returns false if the file already gave this site with other counts. A file's rows come one after the other. */
  add(file: number, sites: Uint32Array, at: number): boolean {
    const { files, tags, counts } = this;
    const tag = sites[at + TAG];
    for (let i = this.entries - 1; i >= 0 && files[i] === file; i--) {
      if ((tags[i] ^ tag) & KEY_BITS) continue;
      // modkit lists a site once for each motif that it lies in.
      if (tags[i] === tag) this.repeats[file]++;
      if (this.filters.contexts.includes(tag & CONTEXT_BITS)) tags[i] = tag;
      return counts[2 * i] === sites[at + METHYLATED] && counts[2 * i + 1] === sites[at + UNMETHYLATED];
    }
    const entry = this.entries++;
    files[entry] = file;
    tags[entry] = tag;
    counts[2 * entry] = sites[at + METHYLATED];
    counts[2 * entry + 1] = sites[at + UNMETHYLATED];
    return true;
  }

  /** Ends a position. */
  close(position: number): void {
    const distinct = this.orderKeys();
    const joined = this.rows;
    let covered = 0;
    for (let k = 0; k < distinct; k++) covered |= this.join(position, this.order[k]);
    if (covered === 3 && this.rows === joined) this.nearMisses++;
    this.entries = 0;
  }

  take(chromosome: string): Block {
    const { contexts, modifications } = this.vocabulary;
    const labels = [[chromosome], undefined, STRANDS, contexts, modifications];
    const block = this.out.map((values, j) => ({ values: values.subarray(0, this.rows), labels: labels[j] }));
    this.rows = 0;
    return block;
  }

  /** Gives each entry its key, filling in what its file does not say from the others. Lists the distinct keys in order. */
  private orderKeys(): number {
    const { entries, tags, keys, order } = this;
    let distinct = 0;
    for (let i = 0; i < entries; i++) keys[i] = tags[i] & MODIFICATION_BITS || this.standIn();
    for (let i = 0; i < entries; i++) {
      let strand = tags[i] & STRAND_BITS;
      if (strand === 0) {
        for (let j = 0; j < entries; j++)
          if (((keys[j] ^ keys[i]) & MODIFICATION_BITS) === 0) strand |= tags[j] & STRAND_BITS;
      }
      // With both strands present, a site without one matches neither.
      keys[i] |= strand % 3;
      let place = 0;
      while (place < distinct && order[place] !== keys[i] && this.precedes(order[place], keys[i])) place++;
      if (place < distinct && order[place] === keys[i]) continue;
      for (let k = distinct++; k > place; k--) order[k] = order[k - 1];
      order[place] = keys[i];
    }
    return distinct;
  }

  private standIn(): number {
    for (const code of this.standIns) {
      for (let i = 0; i < this.entries; i++) if ((this.tags[i] & MODIFICATION_BITS) === code) return code;
    }
    return 0;
  }

  /** Codes are numbered as they are met, so only their texts give an order that every shard shares. */
  private precedes(key: number, other: number): boolean {
    if ((key ^ other) & STRAND_BITS) return (key & STRAND_BITS) < (other & STRAND_BITS);
    const { modifications } = this.vocabulary;
    return modifications[key >> MODIFICATION_SHIFT] < modifications[other >> MODIFICATION_SHIFT];
  }

  /** Pools, filters and counts one site. Returns a bit for each side on which it is usable. */
  private join(position: number, key: number): number {
    const { sums, counts, filters, account } = this;
    let present = 0;
    let context = 0;
    sums[0] = sums[1] = sums[2] = sums[3] = 0;
    for (let i = 0; i < this.entries; i++) {
      if (this.keys[i] !== key) continue;
      const side = this.sideOf[this.files[i]];
      present |= 1 << side;
      context ||= this.tags[i] & CONTEXT_BITS;
      sums[2 * side] += counts[2 * i];
      sums[2 * side + 1] += counts[2 * i + 1];
    }
    const modification = key & MODIFICATION_BITS;
    // A site that only a file without contexts has is unmatched, rather than of another context.
    const failsContext =
      filters.contexts.length > 0 && !filters.contexts.includes(context) && (context !== 0 || present === 3);
    const isFiltered =
      failsContext || (modification !== 0 && filters.modification !== 0 && modification !== filters.modification);
    const isDeep =
      Number(sums[0] + sums[1] >= filters.minCoverage) | (Number(sums[2] + sums[3] >= filters.minCoverage) << 1);
    const usable = isFiltered ? 0 : present & isDeep;
    for (let side = 0; side < 2; side++) {
      if (!(present & (1 << side))) continue;
      const tally = account.sides[side];
      tally.sites++;
      if (isFiltered) tally.filtered++;
      else if (!(usable & (1 << side))) tally.lowCoverage++;
      else if (usable !== 3) tally.unmatched++;
    }
    if (usable === 3) this.emit(position, key | context);
    return usable;
  }

  private emit(position: number, tag: number): void {
    const { out } = this;
    const row = this.rows++;
    this.account.joined++;
    out[1][row] = position;
    out[2][row] = tag & STRAND_BITS;
    out[3][row] = (tag & CONTEXT_BITS) >> CONTEXT_SHIFT;
    out[4][row] = tag >> MODIFICATION_SHIFT;
    for (let j = 0; j < 4; j++) out[5 + j][row] = this.sums[j];
  }
}
