import { show } from "../../core/check/options.js";
import { DiscreteFdrError, type Warning } from "../../core/errors.js";
import { isRowLabelName } from "../columns/names.js";
import { findDelimiter, usualWidth } from "./find-delimiter.js";
import { findHeader, type Top } from "./find-header.js";
import { restoreHashedRows } from "./hashed-rows.js";
import { type Head, type HeadRow, MAX_HEAD_BYTES, splitHead, withoutNotes } from "./head.js";
import { isNumber } from "./number-text.js";
import { raggedRow, type TextLayout } from "./scan-batches.js";
import { MAX_COLUMNS } from "./scanner.js";
import type { ReadOptions, Table } from "./types.js";

export type FoundLayout = Pick<Table, "hasHeader" | "preamble" | "warnings"> & { layout: TextLayout };

/** R leaves the row names without a title. An unquoted comma in a number also adds a cell, and must not pass for that. */
function hasRowNames(names: string[], data: HeadRow[]): boolean {
  const isUnique = new Set(data.map(({ cells }) => cells[0])).size === data.length;
  const isSplit = data.some(({ cells }) => /^0\d+$/.test(cells[cells.length - 1]));
  const isShifted =
    isRowLabelName(names[0]) && data.every(({ cells }) => !isNumber(cells[0]) && isNumber(cells[1] ?? ""));
  return isUnique && !isSplit && !isShifted;
}

/** The names of the columns, without the empty ones that trailing delimiters leave. */
function columnNames(name: string, header: HeadRow | undefined, data: HeadRow[], width: number): string[] {
  const lastFilled = ({ cells }: HeadRow): number => cells.findLastIndex((cell) => cell !== "") + 1;
  const even = data.filter(({ cells }) => cells.length === width);
  const used = Math.max(1, ...even.map(lastFilled));
  let names = header ? header.cells.slice(0, lastFilled(header)) : [];
  if (header && header.cells.length < used) {
    if (!hasRowNames(names, even)) throw raggedRow(name, even[0].line, even[0].text, width, header.cells.length);
    names = ["", ...names];
  }
  return Array.from({ length: Math.max(used, names.length) }, (_, j) => names[j] || `column_${j + 1}`);
}

function findTop(rows: HeadRow[], width: number, hasHeader: boolean | undefined): Top {
  if (hasHeader === false) return { firstData: 0 };
  const top = findHeader(rows, width);
  return hasHeader && !top.header ? { header: rows[top.firstData], firstData: top.firstData + 1 } : top;
}

export function findLayout(name: string, head: Head, options: ReadOptions): FoundLayout {
  const { skip = 0, decimal, isRagged } = options;
  const found = options.delimiter ? undefined : findDelimiter(head, skip);
  const delimiter = options.delimiter ?? found?.delimiter ?? "tab";
  const { rows: split, rest } = found?.split ?? splitHead(head, delimiter, skip);
  const plain = withoutNotes(split);
  if (plain.length === 0 && !head.isWholeFile && rest.offset > MAX_HEAD_BYTES / 2) {
    throw new DiscreteFdrError("limit-exceeded", `${name} has no table in its first ${MAX_HEAD_BYTES} bytes.`);
  }
  const plainWidth = plain.length > 0 ? usualWidth(plain) : undefined;
  const all = restoreHashedRows(split, plainWidth, skip, options.header !== false);
  const rows = withoutNotes(all);
  const width = usualWidth(rows);
  if (width >= MAX_COLUMNS) {
    throw new DiscreteFdrError("limit-exceeded", `${name} must have fewer than ${MAX_COLUMNS} columns.`);
  }
  const { header, firstData } = findTop(rows, width, options.header);
  // Once the table has begun, the scanner decides what is a comment.
  const start = (header && all.find(({ line }) => line > header.line)) ?? rows[firstData] ?? rest;
  const above = all.filter(({ line }) => line < (header ?? start).line);
  const columns = columnNames(name, header, rows.slice(firstData), width);

  const warnings: Warning[] = [];
  const titles = withoutNotes(above);
  if (titles.length > 0) {
    const lines = titles.length === 1 ? "1 line" : `${titles.length} lines`;
    warnings.push({
      code: "skipped-title",
      message: `${name}: passed over ${lines} above the table, from ${show(titles[0].text)}.`,
    });
  }
  if (header && header.cells.length < columns.length) {
    warnings.push({
      code: "short-header",
      message: `${name}: the header is one name short, so the first column was read as row names.`,
    });
  }
  const layout = { name, columns, delimiter, decimal, isRagged, offset: start.offset, firstLine: start.line };
  return { layout, hasHeader: header !== undefined, preamble: above.map(({ text }) => text), warnings };
}
