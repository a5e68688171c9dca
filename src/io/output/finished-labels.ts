import type { Region } from "../../core/wasm/workspace.js";
import type { Scanner } from "../table/scanner.js";

const encoder = new TextEncoder();

/** The texts of some columns as the cells of an output. */
export interface FinishedLabels {
  separator: string;
  cells: [firstLabels: Int32Array, offsets: Region<Int32Array>, text: Region<Uint8Array>];
  /** The longest text of each column, added up. */
  mostBytes: number;
}

/** `columns` has the texts of those that hold codes. The result lies in the scanner's scratch regions of that name. */
export function finishLabels(
  scanner: Scanner,
  name: string,
  columns: (string[] | undefined)[],
  separator: string,
): FinishedLabels {
  const texts = ([] as string[]).concat(...columns.filter((own) => own !== undefined));
  const joined = ` ${texts.join(" ")}`;
  const room = 3 * joined.length;
  const source = scanner.scratch("label source", Uint8Array, room);
  const text = scanner.scratch(`${name} text`, Uint8Array, 3 * room);
  const offsets = scanner.scratch(`${name} offsets`, Int32Array, texts.length + 1);
  const isAscii = encoder.encodeInto(joined, source.view()).written === joined.length;
  const bounds = offsets.view().fill(0, 0, 1);
  for (let i = 0; i < texts.length; i++)
    bounds[i + 1] = bounds[i] + 1 + (isAscii ? texts[i] : encoder.encode(texts[i])).length;
  scanner.kernels.finishLabels(source, offsets, texts.length, separator.charCodeAt(0), text);
  const firstLabels = new Int32Array(columns.length).fill(-1);
  const ends = offsets.view(texts.length + 1);
  let [first, mostBytes] = [0, 0];
  for (const [column, own] of columns.entries()) {
    if (!own) continue;
    firstLabels[column] = first;
    mostBytes += own.reduce((most, _, i) => Math.max(most, ends[first + i + 1] - ends[first + i]), 0);
    first += own.length;
  }
  return { separator, cells: [firstLabels, offsets, text], mostBytes };
}
