// The rows of the table. Of a long input, they are the strongest ones and those of the dots.
import { concatenate } from "../../core/concatenate.js";
import { countAtMost } from "../../core/ties.js";
import { views } from "../../core/wasm/generated/views.js";
import { output, updated } from "../../core/wasm/workspace.js";
import { significances } from "../grid.js";
import { largestRows } from "../top-rows.js";

/** Some rows in ascending order: their lines, and a value of each in the other fields. */
export interface RowChunk {
  text: Uint8Array;
  /** Absent where all rows are listed. */
  rowNumbers?: Float64Array;
  firstRow: number;
  logP: Float64Array;
  rejected: Uint8Array;
  adjusted?: Float64Array;
  effects?: Float64Array;
}

type Values = Omit<RowChunk, "text" | "firstRow">;

const FIELDS = ["rowNumbers", "logP", "rejected", "adjusted", "effects"] as const;
const JOINED_BYTES = 2 ** 20;

/** Gives each field that `like` has. */
function mapFields(like: Values, make: (name: keyof Values, type: Float64ArrayConstructor) => unknown): Values {
  const present = FIELDS.filter((name) => like[name]);
  return Object.fromEntries(present.map((name) => [name, make(name, like[name]?.constructor as never)])) as Values;
}

/** Copies the values at some places, or all. */
export const valuesAt = (values: Values, places?: Uint32Array): Values =>
  mapFields(values, (name, type) => {
    const all = values[name] as Float64Array;
    if (!places) return all.slice();
    const picked = new type(places.length);
    for (let i = 0; i < places.length; i++) picked[i] = all[places[i]];
    return picked;
  });

export const joinValues = (chunks: Values[]): Values =>
  mapFields(chunks[0] ?? { logP: new Float64Array(), rejected: new Uint8Array() }, (name, type) => {
    const pieces = chunks.map((chunk) => chunk[name] as Float64Array);
    return concatenate<Float64Array>(type, pieces).values;
  });

/** A chunk takes a call to search and to pack, so short ones are joined. */
export function joinTexts(chunks: RowChunk[]): { text: Uint8Array; rows: number }[] {
  const groups: { texts: Uint8Array[]; bytes: number; rows: number }[] = [];
  for (const { text, logP } of chunks) {
    if (!((groups.at(-1)?.bytes ?? Infinity) + text.length < JOINED_BYTES))
      groups.push({ texts: [], bytes: 0, rows: 0 });
    const group = groups[groups.length - 1];
    group.texts.push(text);
    group.bytes += text.length;
    group.rows += logP.length;
  }
  return groups.map(({ texts, rows }) => ({ text: texts[1] ? concatenate(Uint8Array, texts).values : texts[0], rows }));
}

/** The greater, the sooner a row is listed. Discoveries have 0 or more, and other rows less. */
export function scoresOf(heights: Float64Array, rejected: Uint8Array, scores: Float64Array): Float64Array {
  views.run(({ call }) => call.discoveriesFirst(heights, rejected, scores.length, output(scores)));
  return scores;
}

/** Also marks the rows with a score above `bound`, and gives the places of all that are marked. */
export const markedPlaces = (scores: Float64Array, bound: number, marks: Uint8Array): Uint32Array =>
  views.run((workspace) => {
    const places = workspace.reserve(Uint32Array, marks.length);
    return places.view(workspace.call.markAbove(scores, marks.length, bound, updated(marks), places)).slice();
  });

function markedRows(chunk: RowChunk, marks: Uint8Array): RowChunk {
  const rows = marks.length;
  const text = views.run((workspace) => {
    const [lines, starts] = [workspace.hold(chunk.text), workspace.reserve(Int32Array, rows + 1)];
    workspace.call.findLines(lines, rows, starts);
    return lines.view(workspace.call.keepLines(lines, starts, rows, marks)).slice();
  });
  return { ...chunk, ...valuesAt(chunk, markedPlaces(chunk.logP, Infinity, marks)), text };
}

/** Keeps the `most` strongest rows and those of the dots. No later row with a score up to `bound` is among the strongest. */
export function cutRows(chunks: RowChunk[], most: number, dots: Float64Array[]): { chunks: RowChunk[]; bound: number } {
  const { logP, rejected, rowNumbers = new Float64Array() } = joinValues(chunks);
  const scores = scoresOf(significances(logP), rejected, logP);
  const strongest = largestRows(scores, most);
  const marks = new Uint8Array(scores.length);
  for (const place of strongest) marks[place] = 1;
  for (const rows of dots) for (const row of rows) marks[countAtMost(rowNumbers, row) - 1] = 1;
  let end = 0;
  const cut = chunks.map((chunk) => {
    end += chunk.logP.length;
    const own = marks.subarray(end - chunk.logP.length, end);
    return own.includes(0) ? markedRows(chunk, own) : chunk;
  });
  return { chunks: cut.filter((chunk) => chunk.logP.length > 0), bound: scores[strongest[most - 1]] ?? -1 };
}
