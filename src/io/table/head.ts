import { type Chunks, concatenate } from "../bytes/chunks.js";
import { isMissing } from "./number-text.js";
import { isLineEnd, lineAt, MARGIN, MAX_COLUMNS, MAX_LINE_BYTES, Scanner } from "./scanner.js";
import { DELIMITERS, type Delimiter } from "./types.js";

const HEAD_ROWS = 200;
/** Enough rows of a wide table to see its layout. */
const HEAD_CELLS = 20_000;
/** Of further `#` lines only the last of a run is looked at, since it may be the header. */
const HEAD_COMMENTS = 1000;
const HASH = 0x23;
export const MAX_HEAD_BYTES = 4 * MAX_LINE_BYTES;

/** Comments, the settings of a genome browser, and Excel's line that names the delimiter. */
const NOTE = /^(#|track( +\w+=|\s*$)|track[\t,;]+\w+=|"track +\w+=|browser +(position|hide|pack|dense|full)|sep=.$)/;

/** A line or, with quoted line ends, several. */
export interface HeadRow {
  /** Where it starts, in bytes and in lines. */
  offset: number;
  line: number;
  text: string;
  cells: string[];
  /** A comment, or a line that the user skips. */
  isNote: boolean;
}

export const withoutNotes = (rows: HeadRow[]): HeadRow[] => rows.filter(({ isNote }) => !isNote);

export interface Head {
  bytes: Uint8Array;
  isWholeFile: boolean;
}

/** The start of a text, up to the rows that show its layout. It does not depend on how the text comes in chunks. */
export async function readHead(chunks: Chunks, skip: number): Promise<Head> {
  const parts: Uint8Array[] = [];
  let size = 0;
  let lines = 0;
  let previous = 10;
  for await (const chunk of chunks) {
    let at = 0;
    for (; at < chunk.length && size < MAX_HEAD_BYTES && lines <= skip + HEAD_ROWS; at++, size++) {
      if (isLineEnd(previous) && !isLineEnd(chunk[at]) && chunk[at] !== HASH) lines++;
      previous = chunk[at];
    }
    parts.push(new Uint8Array(chunk.subarray(0, at)));
    if (at < chunk.length) return { bytes: concatenate(parts), isWholeFile: false };
  }
  return { bytes: concatenate([...parts, Uint8Array.of(10)]), isWholeFile: true };
}

/** The start of the last line in the run of `#` lines at `offset`, and how many lines come before it. */
function lastComment(bytes: Uint8Array, offset: number): [offset: number, lines: number] {
  let [last, lines] = [offset, 0];
  for (let at = offset; at < bytes.length; at++) {
    if (!isLineEnd(bytes[at]) || (bytes[at] === 13 && bytes[at + 1] === 10)) continue;
    if (bytes[at + 1] !== HASH) break;
    last = at + 1;
    lines++;
  }
  return [last, lines];
}

export interface SplitHead {
  /** Without empty rows. */
  rows: HeadRow[];
  /** Where the text after them starts. */
  rest: { offset: number; line: number };
}

export function splitHead({ bytes }: Head, delimiter: Delimiter, skip: number): SplitHead {
  const scanner = Scanner.borrow();
  const { cells: bounds, report, kernels } = scanner;
  const [input, end] = [scanner.holdBytes("text", bytes), MARGIN + bytes.length];
  const code = DELIMITERS[delimiter].charCodeAt(0);
  const rows: HeadRow[] = [];
  let [offset, line, cellsSeen, rowsSeen] = [0, 1, 0, 0];
  while (offset < bytes.length && (cellsSeen < HEAD_CELLS || rowsSeen < 10)) {
    if (bytes[offset] === HASH && rows.length - rowsSeen > HEAD_COMMENTS) {
      const [last, passed] = lastComment(bytes, offset);
      [offset, line] = [last, line + passed];
    }
    const { text, next } = lineAt(bytes, offset);
    if (next > bytes.length || next - offset > MAX_LINE_BYTES + 2) break;
    const isFinished = kernels.scanAnyRow(input, MARGIN + offset, end, code, MAX_COLUMNS, bounds, report);
    const [rowEnd, lines, count] = report.view();
    const cells = Array.from({ length: isFinished ? Math.min(count, MAX_COLUMNS) : 0 }, (_, j) =>
      scanner.cellText(input, j).trim(),
    );
    const isNote = line <= skip || (NOTE.test(text) && !isMissing(cells[0] ?? "#"));
    if (!isFinished && !isNote) break;
    if (isNote || cells.some((cell) => cell !== "")) rows.push({ offset, line, text, cells, isNote });
    if (!isNote) [cellsSeen, rowsSeen] = [cellsSeen + cells.length, rowsSeen + 1];
    [offset, line] = isNote ? [next, line + 1] : [rowEnd - MARGIN, line + lines];
  }
  scanner.giveBack();
  return { rows, rest: { offset, line } };
}
