// Every spelling of a number that the reader accepts. The kernel reads the plain ones, and leaves the rest to this file.
import type { DecimalMark } from "./types.js";

const MISSING = /^(|\.|#?n\/?a|[+-]?nan|null|<na>)$/i;
const PLAIN = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^([+-]?[1-9]\d{0,2}([ .,'’])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;
const INFINITE = /^[+-]?inf(inity)?$/i;

/** One way to read a cell. */
export interface Reading {
  /** The number as JavaScript spells it. */
  text: string;
  /** The decimal mark that this reading takes the file to have. */
  mark?: DecimalMark;
}

export const isMissing = (cell: string): boolean => MISSING.test(cell.trim());

const OTHER_MARK: Record<string, DecimalMark | undefined> = { ".": ",", ",": "." };

/** No reading if the cell is not a number, and two for the shape of `1,234`, the one with decimals first. */
export function readings(cell: string): Reading[] {
  if (/^\d+$/.test(cell)) return [{ text: cell }];
  if (/^\d+\.(\d\d?|\d{4,})$/.test(cell)) return [{ text: cell, mark: "." }];
  // Normalising turns full-width digits and no-break spaces into plain ones.
  const text = cell.normalize("NFKC").replaceAll("−", "-").trim();
  if (INFINITE.test(text)) return [{ text: text.startsWith("-") ? "-Infinity" : "Infinity" }];
  const found: Reading[] = [];
  if (PLAIN.test(text)) found.push({ text: text.replace(",", "."), mark: /[.,]/.exec(text)?.[0] as DecimalMark });
  const grouped = GROUPED.exec(text);
  if (grouped) {
    const [, whole, separator, mark, decimals = "0"] = grouped;
    found.push({
      text: `${whole.replaceAll(separator, "")}.${decimals}`,
      mark: (mark as DecimalMark) ?? OTHER_MARK[separator],
    });
  }
  return found;
}

/** Recognising a file asks about thousands of cells, nearly all of this shape. */
const SIMPLE = /^\d+(\.\d+)?$/;

export const isNumber = (cell: string): boolean => SIMPLE.test(cell) || readings(cell).length > 0;

export const isWord = (cell: string): boolean => !isMissing(cell) && !isNumber(cell);

/** The likelier reading, or NaN. It serves to recognise a format, never to read data. */
export const numberOf = (cell: string): number => Number(SIMPLE.test(cell) ? cell : readings(cell)[0]?.text);

/** Whether a cell can be read as a whole number that is not negative. */
export function isCount(cell: string): boolean {
  return readings(cell).some(({ text }) => Number.isInteger(Number(text)) && Number(text) >= 0);
}

/** The decimal mark that the unambiguous cells agree on. */
export function evidentMark(cells: string[]): DecimalMark | undefined {
  const marks = new Set<DecimalMark | undefined>();
  for (const cell of cells) {
    const found = cell.includes(".") || cell.includes(",") ? readings(cell) : [];
    if (found.length === 1) marks.add(found[0].mark);
  }
  return marks.size === 1 ? [...marks][0] : undefined;
}

/** The natural logarithm of a positive number whose text may lie outside the range of doubles. */
export function logOfText(text: string): number {
  const [mantissa, exponent = "0"] = text.toLowerCase().split("e");
  const [whole, decimals = ""] = mantissa.replace(/^[+-]/, "").split(".");
  const digits = (whole + decimals).replace(/^0+/, "");
  return Math.log(Number(`0.${digits}`)) + (digits.length - decimals.length + Number(exponent)) * Math.LN10;
}
