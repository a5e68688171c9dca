import { type Core, type Nulls, useNulls } from "../laws/nulls.js";
import type { Rows } from "../laws/rows.js";
import { output, type Region } from "../wasm/workspace.js";
import { type ClassList, orientationBitsOf } from "./class-list.js";
import { RowEncoder } from "./row-encoder.js";

/** Rows cross into WebAssembly this many at a time, so that they stay in cache. */
export const BLOCK_ROWS = 4096;

/** A table that expects fewer rows stays in cache, where hashing is as quick as the directory and smaller. */
const LEAST_FOR_DIRECTORY = 2 ** 18;

/** Entries are listed this many at a time, or fewer if their laws are wide. Each has up to `LONGEST_RUN` classes. */
const LISTED_ENTRIES = 512;
const LONGEST_RUN = 64;

/** A table's classes, and how its ids relate to them. */
export interface Listing extends ClassList {
  /** Each class's id in its table. */
  ids: Uint32Array;
  idCount: number;
  packedLaws: number;
}

/**
 * Numbers and counts the distinct classes of rows. Id 0 stands for missing rows, and a row's row id is its id followed
 * by the bits of its orientation. A workspace holds one table at a time.
 */
export class ClassTable {
  readonly orientationBits: number;
  /** The row ids of the block that was last located. */
  readonly rowIds: Region<Uint32Array>;
  private readonly encoder: RowEncoder;

  constructor(
    readonly workspace: Core,
    readonly nulls: Nulls,
    stride: number,
    expectedRows: number | undefined,
    private readonly countsOrientations: boolean,
  ) {
    useNulls(workspace, nulls);
    this.orientationBits = orientationBitsOf(nulls);
    this.encoder = new RowEncoder(workspace, nulls, stride);
    this.rowIds = this.encoder.rowIds;
    const isLarge = expectedRows === undefined || expectedRows >= LEAST_FOR_DIRECTORY;
    workspace.keep.openTable(expectedRows ?? 0, this.orientationBits, countsOrientations, isLarge);
  }

  get idCount(): number {
    return this.workspace.keep.tableSize();
  }

  /** The ids that have rows, the missing ones aside. */
  get classes(): number {
    return this.workspace.call.countClasses();
  }

  get missing(): number {
    return this.workspace.keep.missingRows();
  }

  /** Checks the block of rows from `start` on and finds their row ids. Returns its length. */
  locate(rows: Rows, start: number, mayAdd: boolean): number {
    return this.encoder.encode(rows, start, mayAdd);
  }

  /** Checks and counts the block of rows from `start` on. Gives a window on their row ids, until memory grows. */
  add(rows: Rows, start: number): Uint32Array {
    const length = this.locate(rows, start, true);
    this.workspace.keep.countRowIds(this.rowIds, length);
    return this.rowIds.view(length);
  }

  /** Counts the located rows `times` times, each multiplied by its weight if there are weights. */
  count(length: number, times: number, weights: Float64Array | null = null): void {
    this.workspace.call.weighRowIds(this.rowIds, length, weights, times);
  }

  list(): Listing {
    const { workspace, classes, orientationBits } = this;
    const { lawWidth } = this.nulls;
    return workspace.scoped(() => {
      const lawCount = workspace.keep.sortEntries();
      const listing: Listing = {
        laws: new Float64Array(lawCount * lawWidth),
        lawStart: new Uint32Array(lawCount + 1),
        outcomes: new Float64Array(classes),
        counts: new Float64Array(classes),
        ids: new Uint32Array(classes),
        idCount: this.idCount,
        packedLaws: workspace.keep.packedLawCount(),
      };
      if (this.countsOrientations && orientationBits > 0) {
        listing.orientationCounts = new Float64Array(classes << orientationBits);
      }
      this.fill(listing);
      listing.lawStart[lawCount] = classes;
      return listing;
    });
  }

  /** The sorted classes pass through a window that stays in cache. */
  private fill(listing: Listing): void {
    const { workspace, orientationBits } = this;
    const { lawWidth } = this.nulls;
    const classes = listing.ids.length;
    const entries = Math.min(classes, LISTED_ENTRIES, Math.ceil(2 ** 15 / lawWidth));
    const room = Math.min(classes, entries * LONGEST_RUN);
    const laws = workspace.reserve(Float64Array, entries * lawWidth);
    const lawStart = workspace.reserve(Uint32Array, entries);
    const outcomes = workspace.reserve(Float64Array, room);
    const counts = workspace.reserve(Float64Array, room);
    const ids = workspace.reserve(Uint32Array, room + 1);
    const progress = workspace.reserve(Uint32Array, 2);
    for (let law = 0, start = 0; start < classes; ) {
      workspace.keep.listClasses(entries, start, laws, lawStart, outcomes, counts, ids, progress);
      const { 0: newLaws, 1: length } = progress.view();
      listing.laws.set(laws.view(newLaws * lawWidth), law * lawWidth);
      listing.lawStart.set(lawStart.view(newLaws), law);
      listing.outcomes.set(outcomes.view(length), start);
      listing.counts.set(counts.view(length), start);
      listing.ids.set(ids.view(length), start);
      const own = listing.orientationCounts?.subarray(start << orientationBits, (start + length) << orientationBits);
      if (own) workspace.call.countOrientations(ids, length, output(own));
      law += newLaws;
      start += length;
    }
  }
}
