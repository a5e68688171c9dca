import { refuse } from "../errors.js";
import { type Core, type Nulls, withNulls } from "../laws/nulls.js";
import { lawOf } from "../laws/table.js";
import { countAtMost } from "../ties.js";
import { core } from "../wasm/generated/core.js";
import { output } from "../wasm/workspace.js";
import { type ClassList, classNumbers, orientationBitsOf, orientationsById } from "./class-list.js";
import type { Listing } from "./class-table.js";
import { completeCdf, decodeP, type EncodedP, type KnownCdf } from "./encoded-p.js";
import { type RowSlots, sumBySlot } from "./expand.js";
import { type Ranking, rank } from "./ranking.js";

/** Without ids of their own, classes are numbered from 1 in the order of the list. */
export type Counted = Omit<ClassList, "outcomes"> & Partial<Pick<Listing, "ids" | "idCount">>;

export type Classes = Omit<Listing, "outcomes" | "packedLaws"> & EncodedP;

/** How often each outcome of each null law occurs: all that an estimator or a procedure needs to know of the rows. */
export class TestedClasses {
  readonly classes: Classes;
  readonly laws: Float64Array;
  readonly lawCount: number;
  readonly p: Float64Array;
  readonly counts: Float64Array;
  readonly orientationBits: number;
  private readonly known: {
    size?: number;
    lawRows?: Float64Array;
    minima?: Float64Array;
    ranking?: Ranking;
    cdf?: KnownCdf;
    classOfId?: Int32Array;
  } = {};

  /** `heldRowIds` is absent for a tally, which has only counted its rows. */
  constructor(
    readonly nulls: Nulls,
    { laws, lawStart, counts, orientationCounts, ids = classNumbers(counts.length), idCount = ids.length + 1 }: Counted,
    { encodedP, hasLogarithms, cdf }: EncodedP,
    private readonly heldRowIds?: Uint32Array,
  ) {
    this.classes = { laws, lawStart, counts, orientationCounts, ids, idCount, encodedP, hasLogarithms, cdf };
    this.laws = laws;
    this.lawCount = lawStart.length - 1;
    this.p = hasLogarithms ? decodeP(encodedP, false) : encodedP;
    this.counts = counts;
    this.orientationBits = orientationBitsOf(nulls);
  }

  get isUniform(): boolean {
    return lawOf(this.nulls.test).isUniform ?? false;
  }

  /** The rows that are not missing: m. */
  get size(): number {
    this.known.size ??= core.run(({ call }) => call.weightAbove(this.lawRows, this.lawRows, this.lawCount, 0));
    return this.known.size;
  }

  get lawRows(): Float64Array {
    this.known.lawRows ??= this.sumByLaw(this.counts);
    return this.known.lawRows;
  }

  /** Each law's smallest support point. */
  get minima(): Float64Array {
    this.known.minima ??= this.perLaw((call, values) => call.minimumOfLaws(this.laws, this.lawCount, output(values)));
    return this.known.minima;
  }

  get ranking(): Ranking {
    this.known.ranking ??= rank(this.p, this.counts);
    return this.known.ranking;
  }

  /** How a value a class reaches the rows. */
  get layout(): RowSlots {
    const { ids, idCount } = this.classes;
    return { slots: ids, slotCount: idCount, shift: this.orientationBits, rowIds: this.heldRowIds };
  }

  /** Each law's F(t). */
  cdfAt(t: number): Float64Array {
    if (this.known.cdf?.t !== t) {
      const { cdf } = this.classes;
      const known = cdf.t === t ? cdf : { t, values: new Float64Array(this.lawCount).fill(Number.NaN) };
      completeCdf(this.nulls, this.laws, known);
      this.known.cdf = known;
    }
    return this.known.cdf.values;
  }

  /** Each law's number of support points, or some number above `enough` if it has more. */
  supportSizes(enough: number): Float64Array {
    return this.perLaw((call, sizes) => call.supportSizeOfLaws(this.laws, this.lawCount, enough, output(sizes)));
  }

  logP(): Float64Array {
    return decodeP(this.classes.encodedP, true);
  }

  sumByLaw(values: Float64Array): Float64Array {
    return this.perLaw((call, sums) => call.sumRuns(values, this.classes.lawStart, this.lawCount, output(sums)));
  }

  perLaw(fill: (call: Core["call"], values: Float64Array) => void): Float64Array {
    const values = new Float64Array(this.lawCount);
    withNulls(this.nulls, ({ call }) => fill(call, values));
    return values;
  }

  rowIds(): Uint32Array {
    if (this.heldRowIds) return this.heldRowIds;
    refuse("A tally does not keep its rows, so no option can have a value a row.");
  }

  /** The rows of every id and orientation. */
  rowIdCounts(): Float64Array {
    if (!this.heldRowIds) return orientationsById(this.classes, this.orientationBits);
    return sumBySlot({ ...this.layout, slotCount: this.classes.idCount << this.orientationBits, shift: 0 }, null);
  }

  /** The law of a row, or −1 if it is missing. */
  lawOfRow(row: number): number {
    if (!this.known.classOfId) {
      const classOfId = new Int32Array(this.classes.idCount);
      core.run(({ call }) => call.invertIndex(this.classes.ids, this.p.length, output(classOfId), classOfId.length));
      this.known.classOfId = classOfId;
    }
    return countAtMost(this.classes.lawStart, this.known.classOfId[this.rowIds()[row] >>> this.orientationBits]) - 1;
  }
}
