import { type Head, type HeadRow, type SplitHead, splitHead, withoutNotes } from "./head.js";
import { isMissing, isNumber } from "./number-text.js";
import { DELIMITERS, type Delimiter } from "./types.js";

/** The number of cells that most of the data has. Rows count by their numbers, so that a long preamble cannot win. */
export function usualWidth(rows: HeadRow[]): number {
  if (rows.every(({ cells }) => cells.length === rows[0].cells.length)) return rows[0]?.cells.length ?? 1;
  const weights = new Map<number, number>();
  for (const { cells } of rows) {
    const weight = 1 + cells.filter(isNumber).length + cells.length / 1e6;
    weights.set(cells.length, (weights.get(cells.length) ?? 0) + weight);
  }
  return [...weights].sort((x, y) => y[1] - x[1])[0][0];
}

/** One column of numbers such as `0,05` also splits evenly at its commas. */
function isDecimalCommaColumn(rows: HeadRow[]): boolean {
  const split = rows.filter(({ cells }) => cells.length > 1);
  if (!split.every(({ text }) => /^\s*-?\d+,\d+(e[+-]?\d+)?\s*$/i.test(text))) return false;
  const hasLoneCell = split.length < rows.length;
  return hasLoneCell || split.every(({ text }) => /^\s*0,|e/i.test(text));
}

interface Candidate {
  delimiter: Delimiter;
  split: SplitHead;
  /** The share of rows that have the usual width. */
  evenness: number;
  hasNumbers: boolean;
}

function assess(head: Head, delimiter: Delimiter, skip: number): Candidate | undefined {
  const split = splitHead(head, delimiter, skip);
  const rows = withoutNotes(split.rows);
  const width = usualWidth(rows);
  if (width < 2 || (delimiter === "comma" && isDecimalCommaColumn(rows))) return undefined;
  const even = rows.filter(({ cells }) => cells.length === width);
  const numeric = even.filter(({ cells }) => cells.some((cell) => cell !== "" && (isNumber(cell) || isMissing(cell))));
  return { delimiter, split, evenness: even.length / rows.length, hasNumbers: 2 * numeric.length >= even.length };
}

/** Undefined if no delimiter splits the rows. */
export function findDelimiter(head: Head, skip: number): Candidate | undefined {
  const tab = assess(head, "tab", skip);
  if (tab?.hasNumbers || tab?.evenness === 1) return tab;
  const others = (Object.keys(DELIMITERS) as Delimiter[]).slice(1).map((delimiter) => assess(head, delimiter, skip));
  // Spaces are inside names too often to compete with a visible delimiter.
  const rank = (candidate: Candidate): number =>
    4 * Number(candidate.hasNumbers) + 2 * Number(candidate.delimiter !== "space") + candidate.evenness;
  const candidates = [tab, ...others].filter((candidate) => candidate !== undefined);
  return candidates.sort((x, y) => rank(y) - rank(x))[0];
}
