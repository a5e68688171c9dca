import { InvalidArgumentError } from "commander";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Stricter than `Number`, which reads "" as 0 and "0x10" as 16. */
export function parseNumber(text: string): number {
  if (!DECIMAL.test(text.trim())) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

export function parseCount(text: string): number {
  const value = parseNumber(text);
  if (!Number.isSafeInteger(value) || value < 0)
    throw new InvalidArgumentError("It must be a whole number, 0 or more.");
  return value;
}

/** Gives a parser of the counts from 1 to `most`. */
export const countUpTo =
  (most: number) =>
  (text: string): number => {
    const count = parseCount(text);
    if (count < 1 || count > most) throw new InvalidArgumentError(`It must be from 1 to ${most}.`);
    return count;
  };

export function parseList(text: string): string[] {
  const items = text.split(",").map((item) => item.trim());
  if (items.includes("")) throw new InvalidArgumentError("It must be a comma-separated list without empty items.");
  return items;
}

export const parseNumbers = (text: string): number[] => parseList(text).map(parseNumber);

/** For options that take either. The API knows the valid names. */
export const parseNumberOrName = (text: string): number | string => (DECIMAL.test(text.trim()) ? Number(text) : text);
