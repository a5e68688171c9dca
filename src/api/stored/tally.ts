import type { Parameter } from "../../core/check/columns.js";
import { checkKeys, invalidOption, show } from "../../core/check/options.js";
import type { ClassList } from "../../core/classes/class-list.js";
import { BLOCK_ROWS, ClassTable } from "../../core/classes/class-table.js";
import { type EncodedP, testList } from "../../core/classes/encoded-p.js";
import { mergeListings, mergeLists } from "../../core/classes/merge.js";
import { TestedClasses } from "../../core/classes/tested-classes.js";
import { DiscreteFdrError } from "../../core/errors.js";
import type { Shape } from "../../core/laws/law.js";
import { type Rows, storedRows, storedWidth } from "../../core/laws/rows.js";
import { lawOf, TEST_OPTION_KEYS } from "../../core/laws/table.js";
import { core } from "../../core/wasm/generated/core.js";
import { checkInput } from "../tests/run-test.js";
import { checkSameSetup, checkSetup, nullsOfSetup, type Setup, type StreamOptions, type TestName } from "./setup.js";
import { checkClassCount, MOST_CLASSES, readTally, writeTally } from "./tally-file.js";

export interface TallyOptions extends StreamOptions {
  /** Names the rows that are added here, so that counting them twice is caught. The default is random. */
  part?: string;
  /** Settings of the caller's own. They are saved, must be equal for a merge, and are handed on to the model. */
  labels?: Record<string, string>;
}

type Columns = Readonly<Record<string, Parameter>>;

/** A batch of rows: the first argument of the test's function, or `{ p }`. */
export type TestColumns = Readonly<Record<string, Parameter | readonly Parameter[] | readonly Columns[]>>;

/** All classes of a tally and, if one table holds them all, the number of the class of each of its ids. */
interface Listed {
  list: ClassList;
  own?: { table: ClassTable; classOfId: Uint32Array };
}

const randomName = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(36)).join("");

const classesIn = (lists: ClassList[]): number => lists.reduce((sum, { counts }) => sum + counts.length, 0);

/** Counts all rows or, on failure, takes back those that it has counted. */
function countAllOrNone(table: ClassTable, rows: Rows): void {
  let counted = 0;
  try {
    while (counted < rows.length) {
      checkClassCount(table.idCount);
      counted += table.add(rows, counted).length;
    }
  } catch (error) {
    for (let start = 0, length = 0; start < counted; start += length) {
      length = table.locate(rows, start, false);
      table.count(length, -1);
    }
    throw error;
  }
}

/** Counts the classes of any number of rows. Memory follows the classes, and the order of rows and merges never matters. */
export class Tally {
  readonly test: TestName;
  readonly options: Setup["options"];
  readonly labels: Setup["labels"];
  /** The name of the rows that are added here. */
  part: string;
  /** @internal Hashes of the files that the rows came from, if the command counted them all. */
  inputs: string[] | undefined;
  /** @internal The command found that the test's null laws do not quite hold for some of the rows. */
  isApproximate = false;
  #shape: Shape;
  #rows = 0;
  /** Counts the rows that are added here. */
  #table: ClassTable | undefined;
  #hasOwnRows = false;
  /** The classes of other tallies, in lists of falling length. */
  #mergedLists: ClassList[] = [];
  #mergedMissing = 0;
  readonly #mergedParts = new Set<string>();
  /** Kept until more rows arrive. */
  #known: { listed?: Listed; tested?: TestedClasses } = {};

  /** @internal */
  constructor(setup: Setup, part: string = randomName()) {
    this.test = setup.test;
    this.options = setup.options;
    this.labels = setup.labels;
    this.#shape = setup.shape;
    this.part = part;
    // A missing row lets the kernels check the options now rather than at the first batch.
    if (!lawOf(this.test).listLimit) this.#listOfNone(1);
  }

  /** @internal */
  get shape(): Shape {
    return this.#shape;
  }

  /** All rows so far, the missing ones included. */
  get rows(): number {
    return this.#rows;
  }

  get missing(): number {
    return this.#mergedMissing + (this.#table?.missing ?? 0);
  }

  /** The distinct pairs of null law and outcome. */
  get classes(): number {
    return this.#mergedLists.length === 0 ? (this.#table?.classes ?? 0) : this.listed().list.counts.length;
  }

  /** Counts a batch. If it has a bad row, nothing is counted. */
  add(batch: TestColumns): this {
    const { nulls, rows } = checkInput(this.test, batch, this.options, this.#shape);
    const table = this.#table ?? new ClassTable(core.open(), nulls, BLOCK_ROWS, undefined, true);
    countAllOrNone(table, rows);
    this.#table = table;
    this.#shape = nulls.shape;
    this.#known = {};
    this.#rows += rows.length;
    this.#hasOwnRows ||= rows.length > 0;
    if (rows.length > 0) this.inputs = undefined;
    return this;
  }

  /** Counts the rows of another tally too, and leaves that one as it is. */
  merge(other: Tally): this {
    if (!(other instanceof Tally))
      throw new DiscreteFdrError("invalid-argument", `Only a tally can be merged, not ${show(other)}.`);
    checkSameSetup(this, other);
    const own = new Set(this.#parts());
    const repeated = other.#parts().find((part) => own.has(part));
    if (repeated !== undefined) {
      throw new DiscreteFdrError(
        "duplicate-part",
        `Both tallies hold the part ${show(repeated)}, so its rows would count twice.`,
      );
    }
    if (other.classes > 0) this.#mergedLists = this.#withList(other);
    if (this.#shape.length === 0) this.#shape = other.shape;
    const inputs = [this, other].map((tally) => tally.inputs ?? (tally.rows === 0 ? [] : undefined));
    const hasInputs = inputs[0] && inputs[1] && (this.inputs || other.inputs);
    this.inputs = hasInputs && [...new Set(inputs.flat() as string[])].sort();
    this.isApproximate ||= other.isApproximate;
    this.#absorb(other.#parts(), other.rows, other.missing);
    return this;
  }

  toBytes(): Uint8Array {
    const { rows, missing, inputs, isApproximate } = this;
    const { list } = this.listed();
    return writeTally({ setup: this, list, parts: this.#parts(), rows, missing, inputs, isApproximate });
  }

  /** @internal `relabel` may bring the labels to one spelling. */
  static load(bytes: Uint8Array | ArrayBuffer, relabel = (labels: Setup["labels"]): Setup["labels"] => labels): Tally {
    const { setup, list, parts, rows, missing, inputs, isApproximate = false } = readTally(bytes);
    const tally = new Tally(checkSetup(setup.test, setup.options, relabel(setup.labels), setup.shape));
    if (list.counts.length > 0) tally.#mergedLists = [list];
    tally.inputs = inputs;
    tally.isApproximate = isApproximate;
    tally.#absorb(parts, rows, missing);
    return tally;
  }

  /** @internal */
  listed(): Listed {
    this.#known.listed ??= this.#list();
    return this.#known.listed;
  }

  /** @internal The classes with their p-values, which workers may have computed. */
  tested(encoded?: EncodedP): TestedClasses {
    const nulls = nullsOfSetup(this);
    const { list } = this.listed();
    const test = (): EncodedP => encoded ?? testList(nulls, { ...list, outcomes: list.outcomes.slice() });
    this.#known.tested ??= new TestedClasses(nulls, list, test());
    return this.#known.tested;
  }

  #list(): Listed {
    const nulls = nullsOfSetup(this);
    const table = this.#table;
    if (this.#mergedLists.length > 0) {
      this.#mergedLists = [mergeLists(nulls, this.#mergedLists).list];
      return { list: mergeLists(nulls, table ? [table.list(), ...this.#mergedLists] : this.#mergedLists).list };
    }
    if (!table) return { list: this.#listOfNone(0) };
    const { list, classOfId } = mergeListings(nulls, [table.list()]);
    return { list, own: { table, classOfId } };
  }

  /** The classes of so many missing rows: none. */
  #listOfNone(rows: number): ClassList {
    const nulls = nullsOfSetup(this);
    return core.run((workspace) => {
      const table = new ClassTable(workspace, nulls, 1, 1, true);
      const columns = new Array(storedWidth(nulls)).fill(new Float64Array(rows).fill(Number.NaN));
      if (rows > 0) table.locate(storedRows(nulls, this.options, columns), 0, false);
      return mergeLists(nulls, [table.list()]).list;
    });
  }

  /** Only lists of about one length are merged at once, so that many small shards do not each cost a pass over all. */
  #withList(other: Tally): ClassList[] {
    const nulls = nullsOfSetup(other);
    const lists = [...this.#mergedLists, other.listed().list];
    while (lists.length > 1 && classesIn(lists.slice(-2, -1)) < 2 * classesIn(lists.slice(-1))) {
      lists.push(mergeLists(nulls, lists.splice(-2)).list);
    }
    if (classesIn(lists) + (this.#table?.idCount ?? 0) <= MOST_CLASSES) return lists;
    const merged = [mergeLists(nulls, lists).list];
    checkClassCount(classesIn(this.#table ? [mergeLists(nulls, [this.#table.list(), ...merged]).list] : merged));
    return merged;
  }

  #parts(): string[] {
    return [...new Set([...this.#mergedParts, ...(this.#hasOwnRows ? [String(this.part)] : [])])].sort();
  }

  #absorb(parts: string[], rows: number, missing: number): void {
    for (const part of parts) this.#mergedParts.add(part);
    this.#rows += rows;
    this.#mergedMissing += missing;
    this.#known = {};
  }
}

/**
 * Starts an empty tally.
 *
 * @example fit(createTally("binomial").add({ x: [0, 9], n: [12, 20] })).summary.discoveries; // 1
 */
export function createTally(test: TestName, options: TallyOptions = {}): Tally {
  checkKeys(options, [...TEST_OPTION_KEYS, "part", "labels"]);
  const { part, labels, ...rest } = options;
  if (part !== undefined && typeof part !== "string") throw invalidOption("part", "a string", part);
  const given = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined));
  return new Tally(checkSetup(test, given, labels), part);
}

/** Opens what `Tally.toBytes` wrote. */
export function loadTally(bytes: Uint8Array | ArrayBuffer): Tally {
  return Tally.load(bytes);
}
