import { show } from "../../core/check/options.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { recycle, takeBytes } from "../buffers.js";
import type { Chunks } from "../bytes/chunks.js";
import type { Meter } from "../bytes/source.js";
import { isLineEnd, lineAt, MARGIN, MAX_LINE_BYTES, Scanner } from "./scanner.js";
import { DELIMITERS, type Delimiter, type TableBlock, type TableLayout } from "./types.js";

/** Smaller blocks cost more in messages. One byte more, as `LIMIT` allows, takes a buffer twice as large. */
const BLOCK_BYTES = 2 ** 20;
/** The longest line and its end. */
const LIMIT = MAX_LINE_BYTES + 2;
const QUOTE = 34;
/** How much of a block's end is searched for its last row. */
const TAIL_BYTES = 2 ** 12;

/** Where a table's rows are in its text. */
export interface TextLayout extends TableLayout {
  delimiter: Delimiter;
  /** The bytes before the first row, and the lines from its start to the tail's end. */
  offset: number;
  firstLine: number;
}

export type OpenText = (meter: Meter) => Chunks;

/** The text from `offset` on, with a line end after it. */
async function* body(chunks: Chunks, offset: number): Chunks {
  let toSkip = offset;
  for await (const chunk of chunks) {
    yield chunk.subarray(toSkip);
    toSkip = Math.max(0, toSkip - chunk.length);
  }
  yield Uint8Array.of(10);
}

export function raggedRow(name: string, line: number, text: string, cells: number, width: number): DiscreteFdrError {
  const found = `${name}, line ‹${line}›, has ${cells} ${cells === 1 ? "cell" : "cells"} where the table has ${width}`;
  const advice =
    "Look for a cut line, a note, or a delimiter inside a value without quotes; ‹--skip› passes over lines at the top.";
  return new DiscreteFdrError("ragged-row", `${found}: ${show(text)}. ${advice}`, { value: text });
}

function unfinishedRow(name: string, line: number, row: Uint8Array): DiscreteFdrError {
  const place = `${name}, line ${line},`;
  if (row.subarray(0, MAX_LINE_BYTES).some(isLineEnd)) {
    return new DiscreteFdrError(
      "unclosed-quote",
      `${place} opens a quote that is not closed: ${show(lineAt(row, 0).text)}.`,
    );
  }
  return new DiscreteFdrError("limit-exceeded", `${place} is longer than the limit of ${MAX_LINE_BYTES} bytes.`);
}

/** The line that starts so many bytes into the rows. */
export async function lineAtOffset({ offset, firstLine }: TextLayout, open: OpenText, bytes: number): Promise<number> {
  let [line, left, before] = [firstLine, bytes, 0];
  for await (const chunk of body(open({ fraction: 0 }), offset)) {
    for (let at = 0, end = Math.min(left, chunk.length); at < end; before = chunk[at++])
      if (chunk[at] === 13 || (chunk[at] === 10 && before !== 13)) line++;
    left -= chunk.length;
    if (left <= 0) break;
  }
  return line;
}

/** Node looks for a byte many times as fast as a typed array does. */
const hasQuote = ({ buffer, byteOffset, length }: Uint8Array): boolean =>
  (globalThis.Buffer?.from(buffer, byteOffset, length) ?? new Uint8Array(buffer, byteOffset, length)).includes(QUOTE);

/** Where the last finished row ends. Only text with quotes, which may hold line ends, needs scanning for that. */
function endOfRows(bytes: Uint8Array, delimiter: string): number {
  if (!hasQuote(bytes)) {
    // A last carriage return may be half of a line end.
    return bytes.subarray(0, bytes.at(-1) === 13 ? -1 : undefined).findLastIndex(isLineEnd) + 1;
  }
  const scanner = Scanner.borrow();
  const text = scanner.holdBytes("text", bytes);
  const end = scanner.kernels.cutQuotedRows(
    text,
    MARGIN,
    MARGIN + bytes.length,
    delimiter.charCodeAt(0),
    scanner.report,
  );
  scanner.giveBack();
  return end - MARGIN;
}

/** The end of a block, and the offset that follows it. */
interface Tail {
  bytes: Uint8Array;
  end: number;
}

/** A copy of the last whole lines, unless all are blank. A spreadsheet may save thousands of blank rows. */
function tailOf(bytes: Uint8Array, delimiter: string): Uint8Array | undefined {
  const filled = bytes.findLastIndex((byte) => byte > 32 && byte !== delimiter.charCodeAt(0));
  if (filled < 0) return undefined;
  return bytes.slice(bytes.subarray(0, Math.max(0, filled - TAIL_BYTES)).findLastIndex(isLineEnd) + 1);
}

/** The first cell of the last row that has any, and that row's line. */
function lastRowOf({ bytes, end }: Tail, delimiter: string): { name: string; end: number; lines: number } | undefined {
  const lines = new TextDecoder().decode(bytes).split(/\r\n?|\n/);
  const last = lines.findLastIndex((line) => !line.startsWith("#") && line.replaceAll(delimiter, "").trim() !== "");
  if (last < 0) return undefined;
  const cell = delimiter === " " ? /"[^"]*"|\S+/.exec(lines[last])?.[0] : lines[last].split(delimiter, 1)[0];
  return { name: (cell ?? "").trim().replace(/^"(.*)"$/, "$1"), end, lines: lines.length - 1 - last };
}

/** One pass over a table's text, cut between rows. The cuts depend on the text alone. */
export async function* textBlocks(
  layout: TextLayout,
  open: OpenText,
  blockBytes = BLOCK_BYTES,
): AsyncGenerator<TableBlock> {
  const delimiter = DELIMITERS[layout.delimiter];
  const meter: Meter = { fraction: Number.NaN };
  let bytes = takeBytes(blockBytes);
  let [offset, end] = [0, 0];
  // The last block may have only comments.
  let lastTwo: Tail[] = [];

  /** Takes the finished rows, and moves the unfinished one to a new buffer. */
  function cut(): TableBlock {
    const next = endOfRows(bytes.subarray(0, end), delimiter);
    const rest = bytes.subarray(next, end);
    const firstLine = offset === 0 ? layout.firstLine : undefined;
    const block = { bytes: bytes.subarray(0, next), firstLine, offset, progress: meter.fraction };
    [offset, end] = [offset + next, rest.length];
    const tail = tailOf(block.bytes, delimiter);
    if (tail) lastTwo = [{ bytes: tail, end: offset }, ...lastTwo.slice(0, 1)];
    bytes = takeBytes(next === 0 || 2 * end > blockBytes ? LIMIT : blockBytes);
    bytes.set(rest);
    return block;
  }

  const unfinished = async (): Promise<DiscreteFdrError> =>
    unfinishedRow(layout.name, await lineAtOffset(layout, open, offset), bytes.subarray(0, end));

  for await (const chunk of body(open(meter), layout.offset)) {
    for (let at = 0; at < chunk.length; ) {
      const piece = chunk.subarray(at, at + bytes.length - end);
      bytes.set(piece, end);
      end += piece.length;
      at += piece.length;
      if (end === bytes.length) yield cut();
      if (end === LIMIT) throw await unfinished();
    }
  }
  yield cut();
  if (end > 0) throw await unfinished();
  recycle(bytes);
  const [lastRow] = lastTwo.flatMap((tail) => lastRowOf(tail, delimiter) ?? []);
  if (lastRow && /^(grand )?totals?:?$/i.test(lastRow.name)) {
    const line = (await lineAtOffset(layout, open, lastRow.end)) - lastRow.lines;
    const message = `${layout.name}, line ${line}, is a row of totals (${show(lastRow.name)}), not a test. Remove or rename it.`;
    throw new DiscreteFdrError("total-row", message);
  }
}
