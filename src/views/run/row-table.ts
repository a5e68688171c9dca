// The table of the page and the report: it searches, sorts and filters listed rows, and gives them a few at a time.
import type { RowDecisions } from "../../core/classes/expand.js";
import { countAtMost } from "../../core/ties.js";
import { views } from "../../core/wasm/generated/views.js";
import { type Region, updated } from "../../core/wasm/workspace.js";
import { ROW_NUMBER, RowLines } from "./row-lines.js";
import { ALL_ROWS, type Directions, type ListedRows } from "./types.js";

/** A column of the lines, or one of the results. */
export type SortKey = number | "row" | "p" | "adjusted" | "effect";

export interface RowQuery {
  search: string;
  /** The one row of the input that the search stands for, whatever others have its name. */
  only?: number;
  /** A sum of `CHANGES`. */
  changes: number;
  sort: SortKey;
  isDescending: boolean;
  start: number;
  count: number;
}

export interface TableRow {
  /** In the input, from 0. */
  row: number;
  change: number;
  logP: number;
  adjusted?: number;
  effect?: number;
  cells: string[];
}

export interface TablePage {
  rows: TableRow[];
  /** The rows that the query finds in all. */
  found: number;
  /** Those that match the search, but not the filter. */
  hidden: number;
}

export const PAGE_ROWS = 20;

export const FIRST_QUERY: RowQuery = {
  search: "",
  changes: ALL_ROWS,
  sort: "p",
  isDescending: false,
  start: 0,
  count: PAGE_ROWS,
};

export class RowTable {
  /** Among the listed rows. */
  discoveries = 0;
  private readonly workspace = views.open();
  private readonly length: number;
  private readonly lines: RowLines;
  private readonly effects: Region<Float64Array> | null;
  private readonly changes: Region<Uint8Array>;
  private readonly matches: Region<Uint8Array>;
  private readonly order: Region<Uint32Array>;
  private readonly found: Region<Uint32Array>;
  private foundCount = 0;
  private hidden = 0;
  private adjusted: Float64Array | undefined;
  /** What each of the regions was last filled for. */
  private readonly filled: { order?: string; matches?: string; found?: string } = {};

  constructor(private readonly listed: ListedRows) {
    const { workspace } = this;
    this.length = listed.logP.length;
    this.lines = new RowLines(workspace, listed);
    this.effects = listed.effects ? workspace.hold(listed.effects) : null;
    this.changes = workspace.reserve(Uint8Array, this.length);
    this.matches = workspace.reserve(Uint8Array, this.length);
    this.order = workspace.reserve(Uint32Array, this.length);
    // The kernel writes each row before it knows whether to keep it.
    this.found = workspace.reserve(Uint32Array, this.length + 1);
  }

  /** Takes a procedure's results for the listed rows, and counts their directions. */
  decide({ rejected, adjusted }: RowDecisions): Directions {
    const counts = new Float64Array(3);
    this.workspace.call.markChanges(rejected, this.effects, this.length, this.changes, updated(counts));
    this.adjusted = adjusted;
    this.discoveries = counts[2];
    this.filled.found = undefined;
    if (this.filled.order?.startsWith("adjusted")) this.filled.order = undefined;
    return { up: counts[0], down: counts[1] };
  }

  /** For listed rows of the input. */
  changesOf(rows: Float64Array): Uint8Array {
    const changes = this.changes.view();
    return Uint8Array.from(rows, (row) => changes[this.indexOf(row)]);
  }

  /** For a listed row of the input. */
  rowOf(row: number): TableRow {
    return this.rowAt(this.indexOf(row));
  }

  find(query: RowQuery): TablePage {
    const { sort, isDescending, changes, start, count } = query;
    const search = query.search.trim();
    this.unlessFilled("order", [sort, isDescending], () =>
      typeof sort === "number"
        ? this.lines.sort(sort, isDescending, this.order)
        : this.sortByResult(sort, isDescending),
    );
    const found = changes === ALL_ROWS && !search ? this.order.view() : this.filter(query, search);
    const indexes = found.slice(start, start + count);
    const { length } = found;
    return { rows: Array.from(indexes, (index) => this.rowAt(index)), found: length, hidden: search ? this.hidden : 0 };
  }

  /** Whole names come before names that only hold the text. Valid until the next kernel call. */
  private filter({ sort, isDescending, changes: wanted, only }: RowQuery, search: string): Uint32Array {
    const { order, length, changes, found, matches } = this;
    const { call } = this.workspace;
    if (search) this.unlessFilled("matches", [only, search], () => this.search(search, only));
    const list = (allowed: number): number => {
      if (!search) return call.filterRows(order, length, changes, allowed, null, 0, found);
      const whole = call.filterRows(order, length, changes, allowed, matches, 2, found);
      return whole + call.filterRows(order, length, changes, allowed, matches, 1, found.from(whole));
    };
    this.unlessFilled("found", [sort, isDescending, wanted, only, search], () => {
      this.hidden = search && wanted !== ALL_ROWS ? list(ALL_ROWS - wanted) : 0;
      this.foundCount = list(wanted);
    });
    return found.view(this.foundCount);
  }

  private unlessFilled(region: keyof RowTable["filled"], settings: unknown[], fill: () => void): void {
    if (this.filled[region] === String(settings)) return;
    this.filled[region] = undefined;
    fill();
    this.filled[region] = String(settings);
  }

  private sortByResult(key: Exclude<SortKey, number>, isDescending: boolean): void {
    const { listed, length, order } = this;
    // Without values, all rows tie, and so keep their order.
    const values = { p: listed.logP, adjusted: this.adjusted, effect: this.effects, row: null }[key];
    this.workspace.call.orderByValue(values ?? new Float64Array(length), length, isDescending && key !== "row", order);
    if (isDescending && key === "row") order.view().reverse();
  }

  /** Rows that nothing names go by their numbers. */
  private search(text: string, only: number | undefined): void {
    if (only === undefined) this.lines.search(text, this.matches);
    else this.matches.view().fill(0);
    const isNamed = this.listed.columns.some(({ role }) => role === "label");
    const index = this.indexOf(only ?? (isNamed ? -1 : Number(ROW_NUMBER.exec(text)?.[1] ?? 0) - 1));
    if (index >= 0) this.matches.view()[index] = 2;
  }

  /** −1 for a row that is not listed. */
  private indexOf(row: number): number {
    const { rowNumbers } = this.listed;
    if (!rowNumbers) return row < this.length ? row : -1;
    const index = countAtMost(rowNumbers, row) - 1;
    return rowNumbers[index] === row ? index : -1;
  }

  private rowAt(index: number): TableRow {
    const { rowNumbers, logP, effects } = this.listed;
    return {
      row: rowNumbers?.[index] ?? index,
      change: this.changes.view()[index],
      logP: logP[index],
      adjusted: this.adjusted?.[index],
      effect: effects?.[index],
      cells: this.lines.cellsAt(index),
    };
  }
}
