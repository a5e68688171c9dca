import { checkKeys, flag, invalidOption, show } from "../../core/check/options.js";
import { type ClassList, classNumbers } from "../../core/classes/class-list.js";
import { BLOCK_ROWS, ClassTable } from "../../core/classes/class-table.js";
import { bySlot, pick, shifted } from "../../core/classes/expand.js";
import { orientationsOfList } from "../../core/classes/orientations.js";
import {
  emptyResults,
  ResultReader,
  type ResultTable,
  type RowResults,
  resultsByIds,
} from "../../core/classes/results.js";
import { DiscreteFdrError } from "../../core/errors.js";
import type { Shape } from "../../core/laws/law.js";
import { type Rows, storedRows, storedWidth } from "../../core/laws/rows.js";
import { lawOf } from "../../core/laws/table.js";
import { checkFdrOptions, type FdrOptions } from "../../core/procedures/options.js";
import type { FdrSummary } from "../../core/procedures/summary.js";
import { logAdjustedValues, type TinyValues } from "../../core/procedures/underflow.js";
import { core } from "../../core/wasm/generated/core.js";
import { decideClasses, withOwnMethod } from "../fdr.js";
import { checkInput } from "../tests/run-test.js";
import { classRecords, type Records, readFile, writeFile } from "./container.js";
import { nullsOfSetup, type Setup, type TestName } from "./setup.js";
import { Tally, type TestColumns } from "./tally.js";

/** A value for each row of a batch. */
export type Annotation = RowResults;

export interface AnnotateOptions {
  /** Writes over the arrays of the last call that had this option, which is much faster than fresh memory. */
  reuse?: boolean;
}

/** What a model file holds. A record is a row, its encoded p and its adjusted value. */
interface Content {
  setup: Setup;
  summary: FdrSummary;
  alpha: number;
  hasAdjusted: boolean;
  /** Whether one record stands for all orientations of a class. */
  isMirrored: boolean;
  inputs: string[] | undefined;
  tiny: TinyValues | undefined;
  records(): Records;
}

/** A table that gives rows their ids, and the results by those ids. */
interface Index {
  table: ClassTable;
  results: ResultTable;
  reader: ResultReader;
}

function indexRecords({ setup, alpha, hasAdjusted, isMirrored, records }: Content): Index {
  const nulls = nullsOfSetup(setup);
  const width = storedWidth(nulls);
  const { count, blocks } = records();
  const workspace = core.open();
  const table = new ClassTable(workspace, nulls, BLOCK_ROWS, count + BLOCK_ROWS, false);
  const rowIds = new Uint32Array(count);
  const [encodedP, adjustedValues] = [0, 1].map(() => new Float64Array(count));
  let start = 0;
  for (const columns of blocks()) {
    const length = table.locate(storedRows(nulls, setup.options, columns), 0, true);
    rowIds.set(table.rowIds.view(length), start);
    encodedP.set(columns[width], start);
    adjustedValues.set(columns[width + 1], start);
    start += length;
  }
  const idShift = table.orientationBits;
  const shift = isMirrored ? idShift : 0;
  const byRowId = (values: Float64Array, by: number): Float64Array =>
    bySlot({ slots: shifted(rowIds, -by), slotCount: table.idCount << (idShift - by) }, values);
  const results = {
    encodedP: byRowId(encodedP, idShift),
    adjustedValues: byRowId(adjustedValues, shift),
    idShift,
    shift,
    alpha,
    hasAdjusted,
  };
  return { table, results, reader: new ResultReader(results, workspace) };
}

/** A fitted procedure: the p-value and the decision for every class of its tally. */
export class Model {
  readonly test: TestName;
  readonly options: Setup["options"];
  readonly labels: Setup["labels"];
  readonly summary: FdrSummary;
  readonly hasAdjusted: boolean;
  readonly #content: Content;
  #index: Index | (() => Index);

  /** @internal The index may be made on first use. */
  constructor(content: Content, index: Index | (() => Index)) {
    this.test = content.setup.test;
    this.options = content.setup.options;
    this.labels = content.setup.labels;
    this.summary = content.summary;
    this.hasAdjusted = content.hasAdjusted;
    this.#content = content;
    this.#index = index;
  }

  /** @internal */
  get shape(): Shape {
    return this.#content.setup.shape;
  }

  /** @internal Hashes of the files that the rows came from, if the command counted them all. */
  get inputs(): string[] | undefined {
    return this.#content.inputs;
  }

  /** @internal */
  get tiny(): TinyValues | undefined {
    return this.#content.tiny;
  }

  /** @internal By the ids of `rowIdsOf`. */
  get results(): ResultTable {
    return this.#indexed().results;
  }

  /** The results for any rows that the tally held, with the same bits as one call on all of them would give. */
  annotate(batch: TestColumns, options: AnnotateOptions = {}): Annotation {
    checkKeys(options, ["reuse"]);
    const { rows } = checkInput(this.test, batch, this.options, this.shape);
    const { reader } = this.#indexed();
    const results = flag("reuse", options.reuse)
      ? reader.reused(rows.length)
      : emptyResults(rows.length, this.hasAdjusted);
    this.#locate(rows, (rowIds, start) => reader.write(rowIds, results, start));
    return results;
  }

  /** @internal A row that the tally did not hold is an error. */
  rowIdsOf(batch: TestColumns): Uint32Array {
    const { rows } = checkInput(this.test, batch, this.options, this.shape);
    const found = new Uint32Array(rows.length);
    this.#locate(rows, (block, start) => found.set(block, start));
    return found;
  }

  toBytes(): Uint8Array {
    const { setup, alpha, hasAdjusted: adjusted, isMirrored: mirrored, inputs, tiny, records } = this.#content;
    const groups = this.summary.groups?.map((group) => ({
      ...group,
      weight: Number.isFinite(group.weight) ? group.weight : null,
    }));
    const summary = { ...this.summary, alpha, groups };
    return writeFile("model", setup, { summary, adjusted, mirrored, inputs, tiny }, records());
  }

  #indexed(): Index {
    if (typeof this.#index === "function") this.#index = this.#index();
    return this.#index;
  }

  #locate(rows: Rows, visit: (rowIds: Uint32Array, start: number) => void): void {
    // A model of no rows at all does not know how many columns its lists have.
    if (rows.length > 0 && this.shape.length === 0 && lawOf(this.test).listLimit) throw unseenRow(rows, 0);
    const { table, reader } = this.#indexed();
    const block = new Uint32Array(Math.min(BLOCK_ROWS, rows.length));
    for (let start = 0, length = 0; start < rows.length; start += length) {
      length = table.locate(rows, start, false);
      const rowIds = block.subarray(0, length);
      rowIds.set(table.rowIds.view(length));
      const unseen = reader.firstUnseen(rowIds);
      if (unseen >= 0) throw unseenRow(rows, start + unseen);
      visit(rowIds, start);
    }
  }
}

function unseenRow({ columns, computed }: Rows, row: number): DiscreteFdrError {
  const values = columns.flatMap(([name, given]) => (typeof given === "number" ? [] : [`${name} = ${given[row]}`]));
  const about = (place: string): string =>
    `The model never saw a row like ${place}. Fit it from tallies that include these rows.`;
  const message = about(computed ? `row ${row}` : `row ${row} (${values.join(", ")})`);
  return new DiscreteFdrError("unseen-row", message, { row, reason: about("this") });
}

/** `results` is by class number. */
function recordsOf(setup: Setup, list: ClassList, { encodedP, adjustedValues, idShift, shift }: ResultTable): Records {
  const slots = shift === idShift ? classNumbers(list.counts.length) : orientationsOfList(list, idShift).slots;
  const rowIds = shifted(slots, shift);
  const values = [pick(encodedP, rowIds, idShift), pick(adjustedValues, slots)];
  return classRecords(setup, list, rowIds, values);
}

/**
 * Runs a procedure on all the rows that a tally has counted. It takes the options of `fdr`, except those with a value a row.
 *
 * @example fit(tally, { method: "heyse" }).annotate({ a, b, c, d }).rejected;
 */
export function fit(tally: Tally, options: FdrOptions = {}): Model {
  if (!(tally instanceof Tally))
    throw new DiscreteFdrError("invalid-argument", `fit needs a tally, but got ${show(tally)}.`);
  const settings = checkFdrOptions(withOwnMethod(tally.test, options));
  if (settings.criticalValues)
    throw invalidOption("criticalValues", "false for a tally, since there is one a row", true);
  const { summary, results } = core.run(() => decideClasses(tally.tested(), settings));
  const { list, own } = tally.listed();
  const setup = { test: tally.test, options: tally.options, labels: tally.labels, shape: tally.shape };
  const content = {
    setup,
    summary,
    alpha: results.alpha,
    hasAdjusted: results.hasAdjusted,
    isMirrored: results.shift === results.idShift,
    inputs: tally.inputs,
    // A tally of plain p-values has lost the logarithms of those that underflow.
    tiny: tally.tested().isUniform ? undefined : logAdjustedValues(summary, tally.tested()),
    records: () => recordsOf(setup, list, results),
  };
  return new Model(content, () => {
    if (!own) return indexRecords(content);
    // Ids never change, so the model can share the table of a tally that goes on growing.
    const byIds = resultsByIds(results, own.classOfId);
    return { table: own.table, results: byIds, reader: new ResultReader(byIds) };
  });
}

/** Opens what `Model.toBytes` wrote. */
export function loadModel(bytes: Uint8Array | ArrayBuffer): Model {
  return readFile("model", bytes, ({ setup, header, records }) => {
    const summary = header.summary as FdrSummary;
    summary.controls ??= "FDR";
    for (const group of summary.groups ?? []) group.weight ??= Number.POSITIVE_INFINITY;
    const content = {
      setup,
      summary,
      alpha: summary.alpha,
      hasAdjusted: header.adjusted === true,
      isMirrored: Boolean(header.mirrored),
      inputs: (header.inputs as unknown[] | undefined)?.map(String),
      tiny: header.tiny as TinyValues | undefined,
      records: () => records,
    };
    return new Model(content, indexRecords(content));
  });
}
