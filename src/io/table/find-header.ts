import { isRowLabelName, simplify } from "../columns/names.js";
import type { HeadRow } from "./head.js";
import { isNumber, isWord } from "./number-text.js";

const isSpreadsheetError = (cell: string): boolean => /^#[A-Z/0]+[!?]$/.test(cell);
const filled = ({ cells }: HeadRow): number => cells.filter((cell) => cell !== "").length;

/** The columns in which the later rows have more numbers than words. */
function numericColumns(rows: HeadRow[], width: number): number[] {
  const even = rows.filter(({ cells }) => cells.length === width);
  const later = even.slice(even.length >> 1);
  const count = (j: number, test: (cell: string) => boolean): number =>
    later.filter(({ cells }) => test(cells[j])).length;
  return Array.from({ length: width }, (_, j) => j).filter((j) => count(j, isNumber) > count(j, isWord));
}

export interface Top {
  header?: HeadRow;
  /** The index of the first row of data; the number of rows if there is none. */
  firstData: number;
}

/** Tells titles, header and data apart. `rows` has no notes. A doubtful row counts as data, where a fault is reported. */
export function findHeader(rows: HeadRow[], width: number): Top {
  const numeric = numericColumns(rows, width);
  const holds = (row: HeadRow, test: (cell: string) => boolean): number => {
    const shift = Number(row.cells.length === width - 1 && width > 1);
    return numeric.filter((j) => test(row.cells[j - shift] ?? "")).length;
  };
  // Samples may be named by numbers, as in "gene 1 2 3".
  const namesItself = (row: HeadRow): boolean =>
    row.cells.length === width &&
    (isRowLabelName(row.cells[0]) ||
      (!numeric.includes(0) && row === rows[0] && rows.findLastIndex(({ cells }) => cells[0] === "") === 0));
  const isData = (row: HeadRow): boolean =>
    row.cells.length >= width && 2 * holds(row, isNumber) > numeric.length && !namesItself(row);
  const isNames = (row: HeadRow): boolean =>
    row.cells.length >= width - 1 &&
    !row.cells.some(isSpreadsheetError) &&
    (numeric.length === 0
      ? row.cells.length >= width
      : namesItself(row) || (holds(row, isNumber) === 0 && holds(row, isWord) > 0));

  const firstSure = numeric.length === 0 ? rows.findIndex(isNames) + 1 : rows.findIndex(isData);
  let at = rows.slice(0, firstSure < 0 ? rows.length : firstSure).findLastIndex(isNames);
  if (at < 0) {
    // A name followed by empty cells may be a padded title, but right above the data it may as well be a missing row.
    const isTitle = (row: HeadRow, i: number): boolean =>
      (filled(row) === 1 &&
        row.cells.some(isWord) &&
        (row.cells.length < width || rows[i + 1]?.line !== row.line + 1)) ||
      // radmeth names each pair of columns.
      (i === 0 && 2 * filled(row) + 1 === width && /:\d+:[+-]:/.test(rows[1]?.cells[0]));
    const firstData = rows.findIndex((row, i) => !isTitle(row, i));
    return { firstData: Math.max(0, firstData) };
  }
  // Words right below a full row of names are units or a bad row, unless they are plainly the names themselves.
  const isKnown = (row: HeadRow): boolean =>
    row.cells.some((cell) => isRowLabelName(cell) || /^p(val(ue)?s?)?$/.test(simplify(cell)));
  const isFullAbove = (above: HeadRow, row: HeadRow): boolean =>
    above.line === row.line - 1 &&
    above.cells.length === row.cells.length &&
    isNames(above) &&
    filled(above) >= filled(row);
  while (at > 0 && !isKnown(rows[at]) && isFullAbove(rows[at - 1], rows[at])) at--;
  return { header: rows[at], firstData: at + 1 };
}
