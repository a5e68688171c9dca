import { show } from "../../core/check/options.js";
import { expandToRows } from "../../core/classes/expand.js";
import { cdfOfLaw, listLaw, type NullLaw } from "../../core/classes/one-law.js";
import type { TestedClasses } from "../../core/classes/tested-classes.js";
import { DiscreteFdrError } from "../../core/errors.js";

/** The p-values of many tests, each with its null law. A missing row has NaN, and an empty support. */
export class Tests {
  readonly length: number;
  /** In the order of the input. It is filled on first use: `fdr` works on classes and does not need it. */
  declare readonly p: Float64Array;
  readonly #tested: TestedClasses;
  #p: Float64Array | undefined;
  #logP: Float64Array | undefined;

  /** An own property, so that copying or printing the object shows `p`. */
  static readonly #pProperty: PropertyDescriptor = {
    enumerable: true,
    get(this: Tests): Float64Array {
      this.#p ??= expandToRows(this.#tested.layout, this.#tested.p);
      return this.#p;
    },
  };

  /** @internal `own` has the rows' p-values, where their classes do not. */
  constructor(tested: TestedClasses, own?: { p: Float64Array; logP: Float64Array }) {
    this.#p = own?.p;
    this.#logP = own?.logP;
    this.length = tested.rowIds().length;
    this.#tested = tested;
    Object.defineProperty(this, "p", Tests.#pProperty);
  }

  /** @internal */
  static testedClassesOf(tests: Tests): TestedClasses {
    return tests.#tested;
  }

  /** @internal */
  static lawOf(tests: Tests, row: number): NullLaw {
    const law = tests.#lawIndex(row);
    return law < 0 ? { support: new Float64Array(0), cdf: new Float64Array(0) } : listLaw(tests.#tested, law);
  }

  /** The natural logarithm of each p-value. It stays finite and accurate where `p` underflows to 0. */
  get logP(): Float64Array {
    this.#logP ??= expandToRows(this.#tested.layout, this.#tested.logP());
    return this.#logP;
  }

  /** The values that the row's p-value can take, ascending. One 0 stands for all that underflow. */
  support(row: number): Float64Array {
    return Tests.lawOf(this, row).support;
  }

  /** F(t): the probability under the row's null that its p-value is at most `t`. */
  nullCdf(row: number, t: number): number {
    const law = this.#lawIndex(row);
    if (typeof t !== "number" || Number.isNaN(t)) {
      throw new DiscreteFdrError("invalid-argument", `The threshold must be a number, but is ${show(t)}.`, {
        value: t,
      });
    }
    if (law < 0) return Number.NaN;
    return t < 0 ? 0 : cdfOfLaw(this.#tested, law, Math.min(t, 1));
  }

  #lawIndex(row: number): number {
    if (Number.isInteger(row) && row >= 0 && row < this.length) return this.#tested.lawOfRow(row);
    const message = `There is no row ${show(row)}: the ${this.length} rows are numbered from 0.`;
    throw new DiscreteFdrError("invalid-argument", message, { value: row });
  }
}
