import type { Region } from "../../core/wasm/workspace.js";
import { type Entries, entriesOf, type Texts } from "../table/entries.js";
import type { Scanner } from "../table/scanner.js";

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
  columns: (Texts | Entries | undefined)[],
  separator: string,
): FinishedLabels {
  const lists = columns.map((own) => own && entriesOf(own));
  const sumOf = (size: (own: Entries) => number): number => lists.reduce((sum, own) => sum + (own ? size(own) : 0), 0);
  const text = scanner.scratch(`${name} text`, Uint8Array, 2 * sumOf(({ bytes }) => bytes.length));
  const offsets = scanner.scratch(`${name} offsets`, Int32Array, sumOf(({ count }) => count) + 1);
  offsets.view()[0] = 0;
  const firstLabels = new Int32Array(columns.length).fill(-1);
  let [first, mostBytes] = [0, 0];
  for (const [column, own] of lists.entries()) {
    if (!own) continue;
    firstLabels[column] = first;
    const source = scanner.scratch("label source", Uint8Array, own.bytes.length);
    source.view().set(own.bytes);
    mostBytes += scanner.kernels.finishLabels(source, own.count, separator.charCodeAt(0), offsets.from(first), text);
    first += own.count;
  }
  return { separator, cells: [firstLabels, offsets, text], mostBytes };
}
