import { show } from "../../core/check/options.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { type Region, updated } from "../../core/wasm/workspace.js";
import { Scratch } from "../buffers.js";
import type { HeldCells } from "./entries.js";
import { type Marks, marksFor, NUMBER_RULES, type NumberRule, readCell } from "./number-rules.js";
import { logOfText, readings } from "./number-text.js";
import { BATCH_ROWS, type Scanner } from "./scanner.js";
import type { Batch, Labels, PColumn, PValues, TableBlock, TableLayout } from "./types.js";

const LEAST_NORMAL = 2 ** -1022;

type Kind = keyof typeof NUMBER_RULES;

/** What the writing kernels take after a batch's own cells. */
export type RowEnds = [suffixes: Region<Uint32Array> | null, selected: Uint8Array | null];

/** `Labels` in a scanner's memory. */
export interface HeldLabels {
  codes: Region<Uint32Array>;
  labels: string[];
}

/** What batches of text and of columns share. One object serves a whole pass, and stands for one batch after another. */
export abstract class BlockBatch implements Batch {
  length = 0;
  firstRow = 0;
  progress = 0;
  prepared: Float64Array[] = [];
  private readonly arrays = new Scratch();

  constructor(
    readonly layout: TableLayout,
    readonly scanner: Scanner,
  ) {}

  /** Stands for each batch of the block in turn. */
  abstract batchesOf(block: TableBlock): Iterable<BlockBatch>;
  abstract packedFrom(column: number): Uint8Array;
  abstract text(row: number, column: number): string;
  abstract line(row: number): number;
  /** Undefined if the column is text, or its numbers would not say all that its cells do. */
  abstract exactNumbers(column: number): Float64Array | undefined;
  /** Whether a column is stored as text, whatever it spells. */
  abstract isText(column: number): boolean;
  /** A column as text for the scanner's kernels, with the cell of each row. */
  abstract textsOf(column: number): HeldCells & { rows: Region<Float64Array> };
  /** Writes the rows with the added columns of `useAdded`, which take up to `addedBytes` a row. */
  abstract write(separator: string, addedBytes: number, ends: RowEnds): Uint8Array;
  /** Fills `values`, and gives the rows that it leaves to `readCell`. */
  protected abstract parse(
    column: number,
    rule: NumberRule,
    marks: Marks,
    values: Region<Float64Array>,
  ): Iterable<number>;
  /** Numbers the distinct cells in order of appearance, with a row for each. Returns how many there are. */
  protected abstract encode(column: number, codes: Region<Uint32Array>, firstRows: Region<Int32Array>): number;

  counts(column: number, { round = false }: { round?: boolean } = {}): Float64Array {
    const values = this.read(column, round ? "rounded" : "count");
    if (round) this.scanner.kernels.roundColumn(updated(values), values.length);
    return values;
  }

  numbers(column: number): Float64Array {
    return this.read(column, "number");
  }

  pValues({ index, scale }: PColumn): PValues {
    const given = this.read(index, scale);
    const sign = scale.startsWith("-") ? -1 : 1;
    const isNatural = scale.endsWith("ln");
    const p = scale === "p" ? given : this.scratch(`power ${index}`);
    // Stored models know a row by the very bits of this power, which a kernel's would not always share.
    if (scale !== "p")
      for (let i = 0; i < p.length; i++) p[i] = isNatural ? Math.exp(sign * given[i]) : 10 ** (sign * given[i]);
    const takeLogs = (): Float64Array => {
      const logs = this.scratch(`log ${index}`);
      for (let i = 0; i < logs.length; i++) {
        if (scale !== "p") logs[i] = sign * (isNatural ? 1 : Math.LN10) * given[i];
        else logs[i] = p[i] < LEAST_NORMAL ? logOfText(readings(this.text(i, index))[0].text) : Math.log(p[i]);
      }
      return logs;
    };
    let logP: Float64Array | undefined;
    return {
      p,
      get logP(): Float64Array {
        logP ??= takeLogs();
        return logP;
      },
    };
  }

  labels(column: number): Labels {
    const held = this.holdLabels(column);
    const codes = this.arrays.array(`codes ${column}`, Uint32Array, this.length);
    codes.set(held.codes.view(this.length));
    return { codes, labels: held.labels };
  }

  /** A column's numbers for the scanner's kernels, in its scratch region of that name. */
  hold(column: number, kind: Kind, name: string): Region<Float64Array> {
    const rule = NUMBER_RULES[kind];
    const marks = marksFor(rule, this.layout.decimal, this.layout.evidentMarks?.[column]);
    const values = this.scanner.scratch(name, Float64Array, BATCH_ROWS);
    for (const row of this.parse(this.checked(column), rule, marks, values)) {
      const value = readCell(this.text(row, column), rule, marks);
      if (typeof value !== "number") throw this.error(value.code, row, column, value.reason);
      values.view()[row] = value;
    }
    return values;
  }

  /** The same for its labels, until the next are asked for. */
  holdLabels(column: number): HeldLabels {
    const codes = this.scanner.scratch("codes", Uint32Array, BATCH_ROWS);
    const firstRows = this.scanner.scratch("rows", Int32Array, BATCH_ROWS);
    // Reading a text may make the memory grow, which empties a view.
    const rows = Array.from(firstRows.view(this.encode(this.checked(column), codes, firstRows)));
    return { codes, labels: rows.map((row) => this.text(row, column)) };
  }

  scratch(name: string, valuesARow = 1): Float64Array {
    return this.arrays.array(name, Float64Array, valuesARow * this.length);
  }

  cells(row: number): string[] {
    return this.layout.columns.map((_, column) => this.text(row, column));
  }

  error(code: string, row: number, column: number, rule: string): DiscreteFdrError {
    const { name, columns, delimiter } = this.layout;
    const value = this.text(row, column);
    const title = columns[column] === `column_${column + 1}` ? "" : ` (${show(columns[column]).slice(1, -1)})`;
    const place = `${name}, ${delimiter ? "line" : "row"} ‹${this.line(row)}›`;
    const message = `${place}, column ${column + 1}${title}, is ${show(value)}: ${rule}.`;
    return new DiscreteFdrError(code, message, { column: columns[column], row: this.firstRow + row, value });
  }

  private read(column: number, kind: Kind): Float64Array {
    const held = this.hold(column, kind, "parsed");
    const values = this.scratch(`${kind} ${column}`);
    values.set(held.view(this.length));
    return values;
  }

  private checked(column: number): number {
    if (this.layout.columns[column] !== undefined) return column;
    throw new DiscreteFdrError("unknown-column", `${this.layout.name} has no column at index ${column}.`);
  }
}
