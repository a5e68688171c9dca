// Lists of texts as kernels take them. assembly/text/entries.ts has the layout.
import type { Region } from "../../core/wasm/workspace.js";
import type { Scanner } from "./scanner.js";

/** Null is a cell that its file marks as absent, and reads as NA. */
export type Texts = (string | null)[];

export interface Entries {
  bytes: Uint8Array;
  count: number;
}

/** A column of texts in a scanner's memory. Its cells are `width` apart. */
export interface HeldCells {
  text: Region<Uint8Array>;
  cells: Region<Int32Array>;
  width: number;
}

const NULL_MARK = 2 ** 31;
const GAP = "\0\0\0\0";
const encoder = new TextEncoder();

export function entriesOf(texts: Texts | Entries): Entries {
  if (!Array.isArray(texts)) return texts;
  const spelt = texts.map((text) => text ?? "NA");
  const joined = spelt.length > 0 ? GAP + spelt.join(GAP) : "";
  const bytes = encoder.encode(joined);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  for (let i = 0, at = 0; i < texts.length; i++) {
    const { length } = bytes.length === joined.length ? spelt[i] : encoder.encode(spelt[i]);
    view.setUint32(at, length + (texts[i] === null ? NULL_MARK : 0), true);
    at += GAP.length + length;
  }
  return { bytes, count: texts.length };
}

/** They lie in the scanner's scratch regions of that name. */
export function holdEntries(scanner: Scanner, name: string, { bytes, count }: Entries): HeldCells {
  const text = scanner.scratch(`${name} entries`, Uint8Array, bytes.length);
  const cells = scanner.scratch(`${name} cells`, Int32Array, 2 * count);
  text.view().set(bytes);
  scanner.kernels.boundEntries(text, 0, bytes.length, count, cells);
  return { text, cells, width: 1 };
}

/** The entries of the cells that `rows` lists, with a null for NaN. They are valid until the scanner is used again. */
export function gatherEntries(
  scanner: Scanner,
  { text, cells, width }: HeldCells,
  rows: Region<Float64Array>,
  count: number,
): Uint8Array {
  const out = scanner.scratch("gathered entries", Uint8Array, scanner.kernels.entryBytes(cells, width, rows, count));
  return out.view(scanner.kernels.gatherEntries(text, cells, width, rows, count, out));
}
