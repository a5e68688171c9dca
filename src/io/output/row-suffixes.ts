import type { Region } from "../../core/wasm/workspace.js";
import { BATCH_ROWS, type Scanner } from "../table/scanner.js";
import { type AddedColumn, type Style, useAdded } from "./added-columns.js";

/** When this much is printed, printing starts over. */
const STORE_BYTES = 2 ** 26;
/** A suffix has a byte for its length, and is padded to cache lines. */
export const MOST_SUFFIX_BYTES = 256;

/**
 * The last columns of the output, where they depend on a row only through its id shifted right. Printing a double costs
 * several times as much as copying its text, so each suffix is printed when it is first needed.
 */
export class RowSuffixes {
  private readonly starts: Region<Uint32Array>;
  private readonly store: Region<Uint8Array>;
  private used = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly style: Style,
    private readonly slots: number,
    private readonly shift: number,
    private readonly columnsOf: (rowIds: Uint32Array) => AddedColumn[],
  ) {
    this.starts = scanner.scratch("suffix starts", Uint32Array, slots);
    const room = Math.min(STORE_BYTES, slots * MOST_SUFFIX_BYTES) + BATCH_ROWS * MOST_SUFFIX_BYTES;
    this.store = scanner.scratch("suffixes", Uint8Array, room);
    this.clear();
  }

  /** The address of each row's suffix, until the next call. */
  find(rowIds: Uint32Array): Region<Uint32Array> {
    const { scanner, starts, shift } = this;
    if (this.used > STORE_BYTES) this.clear();
    const addresses = scanner.scratch("suffix addresses", Uint32Array, rowIds.length);
    const unprinted = scanner.scratch("unprinted", Uint32Array, rowIds.length);
    const count = scanner.kernels.findSuffixes(starts, rowIds, shift, rowIds.length, addresses, unprinted);
    if (count > 0) {
      useAdded(scanner, this.style, this.columnsOf(unprinted.view(count)), count);
      this.used = scanner.kernels.printSuffixes(starts, unprinted, shift, count, this.store, this.used);
      scanner.kernels.findPrinted(starts, rowIds, shift, rowIds.length, addresses);
    }
    return addresses;
  }

  private clear(): void {
    this.starts.view(this.slots).fill(0);
    this.used = 0;
  }
}
