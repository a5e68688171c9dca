import { text } from "../../core/wasm/generated/text.js";
import type { Numbers, Region } from "../../core/wasm/workspace.js";

export const MAX_LINE_BYTES = 2 ** 20;
export const MAX_COLUMNS = 2 ** 17;
/** Small enough that a batch stays in the cache, and large enough to be worth the calls around it. */
export const BATCH_ROWS = 8192;

/** Kernels look at the byte before a cell, and move whole words past the end of a text. */
export const MARGIN = 64;

/** The longest text of a double, and its separator. */
export const NUMBER_BYTES = 32;

/** A scan may split this many cells beyond its last row. */
const SPARE_CELLS = 128;

const IDLE_SCANNERS = 4;
const IDLE_BYTES = 2 ** 25;
const idle: Scanner[] = [];
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A call of the decoder costs as much as a loop over this many bytes. */
const SHORT_BYTES = 12;

function decode(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  let at = start;
  if (end - start <= SHORT_BYTES) while (at < end && bytes[at] < 128) text += String.fromCharCode(bytes[at++]);
  return at === end ? text : decoder.decode(bytes.subarray(start, end));
}

/** The memory in which text is split, read and written. Fresh memory is slow to touch, so scanners are reused. */
export class Scanner {
  readonly workspace = text.open();
  readonly kernels = this.workspace.call;
  /** The start and end offset of each cell. */
  readonly cells = this.workspace.reserve(Int32Array, 2 * (MAX_COLUMNS + SPARE_CELLS));
  readonly lines = this.workspace.reserve(Int32Array, BATCH_ROWS);
  readonly isPlain = this.workspace.reserve(Uint8Array, BATCH_ROWS);
  /** The offset where a scan stopped, the lines that it passed, and the cells of the row that it reports on. */
  readonly report = this.workspace.reserve(Int32Array, 3);
  private readonly regions = new Map<string, Region<Numbers>>();

  static borrow(): Scanner {
    return idle.pop() ?? new Scanner();
  }

  giveBack(): void {
    if (idle.length < IDLE_SCANNERS && this.workspace.bytes <= IDLE_BYTES) idle.push(this);
  }

  /** At least `length` elements of undefined content, in the same place for the same name until more are asked for. */
  scratch<T extends Numbers>(
    name: string,
    type: Parameters<typeof this.workspace.reserve<T>>[0],
    length: number,
  ): Region<T> {
    let region = this.regions.get(name) as Region<T> | undefined;
    if (!region || region.length < length + MARGIN) {
      region = this.workspace.reserve(type, Math.max(length + MARGIN, 2 * (region?.length ?? 0)));
      this.regions.set(name, region);
    }
    return region;
  }

  /** A copy of the bytes in the scratch region of that name, after `MARGIN` zeros. */
  holdBytes(name: string, bytes: Uint8Array): Region<Uint8Array> {
    const region = this.scratch(name, Uint8Array, MARGIN + bytes.length);
    region.view().fill(0, 0, MARGIN).set(bytes, MARGIN);
    return region;
  }

  /** The text of a cell, given by its place in the last scan of `text`, or among other cells. */
  cellText(text: Region<Uint8Array>, cell: number, cells: Region<Int32Array> = this.cells): string {
    const bounds = cells.view();
    const bytes = text.view();
    const content = decode(bytes, bounds[2 * cell], bounds[2 * cell + 1]);
    return bytes[bounds[2 * cell] - 1] === 0x22 ? content.replaceAll('""', '"') : content;
  }
}

export const isLineEnd = (byte: number): boolean => byte === 10 || byte === 13;

/** The line that starts at `start`, without its end, and where the next one starts. */
export function lineAt(bytes: Uint8Array, start: number): { text: string; next: number } {
  let end = start;
  while (end < bytes.length && !isLineEnd(bytes[end])) end++;
  return {
    text: decoder.decode(bytes.subarray(start, end)),
    next: end + (bytes[end] === 13 && bytes[end + 1] === 10 ? 2 : 1),
  };
}
