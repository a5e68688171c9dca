import { show } from "../../core/check/options.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { copyOf } from "../buffers.js";
import type { Chunks, Meter } from "../bytes/source.js";
import { isLineEnd, lineAt, MARGIN, MAX_LINE_BYTES, Scanner } from "./scanner.js";
import { DELIMITERS, type Delimiter, type Layout, type TableBlock } from "./types.js";

/** Smaller blocks cost more in messages. One byte more, as `LIMIT` allows, takes a buffer twice as large. */
const BLOCK_BYTES = 2 ** 20;
/** The longest line and its end. */
const LIMIT = MARGIN + MAX_LINE_BYTES + 2;
/** How much of a block's end is searched for its last row. */
const TAIL_BYTES = 2 ** 12;

/** Where a table's rows are in its text. */
export interface TextLayout extends Layout {
  delimiter: Delimiter;
  /** The bytes before the first row, and that row's line. */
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
  const found = `${name}, line ${line}, has ${cells} ${cells === 1 ? "cell" : "cells"} where the table has ${width}`;
  const advice =
    "Look for a cut line, a note, or a delimiter inside a value without quotes; --skip passes over lines at the top.";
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

/** The end of a block, and the line that follows it. */
interface Tail {
  bytes: Uint8Array;
  nextLine: number;
}

/** A copy of the last whole lines, unless all are blank. A spreadsheet may save thousands of blank rows. */
function tailOf(bytes: Uint8Array, delimiter: string): Uint8Array | undefined {
  const filled = bytes.findLastIndex((byte) => byte > 32 && byte !== delimiter.charCodeAt(0));
  if (filled < 0) return undefined;
  return bytes.slice(bytes.subarray(0, Math.max(0, filled - TAIL_BYTES)).findLastIndex(isLineEnd) + 1);
}

/** The first cell of the last row that has any, and that row's line. */
function lastRowOf({ bytes, nextLine }: Tail, delimiter: string): { name: string; line: number } | undefined {
  const lines = new TextDecoder().decode(bytes).split(/\r\n?|\n/);
  const last = lines.findLastIndex((line) => !line.startsWith("#") && line.replaceAll(delimiter, "").trim() !== "");
  if (last < 0) return undefined;
  const cell = delimiter === " " ? /"[^"]*"|\S+/.exec(lines[last])?.[0] : lines[last].split(delimiter, 1)[0];
  return { name: (cell ?? "").trim().replace(/^"(.*)"$/, "$1"), line: nextLine - (lines.length - 1 - last) };
}

/** One pass over a table's text, cut between rows. The cuts depend on the text alone. */
export async function* textBlocks(layout: TextLayout, open: OpenText): AsyncGenerator<TableBlock> {
  const delimiter = DELIMITERS[layout.delimiter];
  const meter: Meter = { fraction: Number.NaN };
  const scanner = Scanner.borrow();
  const input = scanner.scratch("text", Uint8Array, LIMIT);
  let { firstLine } = layout;
  let end = MARGIN;
  let goal = MARGIN + BLOCK_BYTES;
  // The last block may have only comments.
  let lastTwo: Tail[] = [];

  /** Takes the finished rows, and moves the unfinished one to the front. */
  function cut(): TableBlock {
    const next = scanner.kernels.cutRows(input, MARGIN, end, delimiter.charCodeAt(0), scanner.report);
    const block = { bytes: copyOf(input.view(next).subarray(MARGIN)), firstLine, progress: meter.fraction };
    firstLine += scanner.report.view()[0];
    const tail = tailOf(block.bytes, delimiter);
    if (tail) lastTwo = [{ bytes: tail, nextLine: firstLine }, ...lastTwo.slice(0, 1)];
    input.view().copyWithin(MARGIN, next, end);
    end -= next - MARGIN;
    goal = next === MARGIN || 2 * end > BLOCK_BYTES ? LIMIT : MARGIN + BLOCK_BYTES;
    return block;
  }

  const unfinished = (): DiscreteFdrError => unfinishedRow(layout.name, firstLine, input.view(end).subarray(MARGIN));

  try {
    for await (const chunk of body(open(meter), layout.offset)) {
      for (let at = 0; at < chunk.length; ) {
        const piece = chunk.subarray(at, at + goal - end);
        input.view().set(piece, end);
        end += piece.length;
        at += piece.length;
        if (end === goal) yield cut();
        if (end === LIMIT) throw unfinished();
      }
    }
    yield cut();
    if (end > MARGIN) throw unfinished();
  } finally {
    scanner.giveBack();
  }
  const [lastRow] = lastTwo.flatMap((tail) => lastRowOf(tail, delimiter) ?? []);
  if (lastRow && /^(grand )?totals?:?$/i.test(lastRow.name)) {
    const message = `${layout.name}, line ${lastRow.line}, is a row of totals (${show(lastRow.name)}), not a test. Remove or rename it.`;
    throw new DiscreteFdrError("total-row", message);
  }
}
