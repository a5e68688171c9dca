import { close, openSync, readSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import type { Keep, Store } from "../../io/store.js";
import { fileError } from "../failure.js";
import { removeTemporary, temporaryPath } from "./temporary.js";

/** A temporary file that is made on first use. It loses its name at once, so not even a killed process leaves it behind. */
export class Spill implements Store {
  size = 0;
  private descriptor: number | undefined;

  append(bytes: Uint8Array): void {
    try {
      this.descriptor ??= openNameless();
      for (let done = 0; done < bytes.length; ) done += writeSync(this.descriptor, bytes, done);
    } catch (error) {
      throw fileError("write", `a temporary file in ${tmpdir()} (TMPDIR chooses the folder)`, error);
    }
    this.size += bytes.length;
  }

  /** Fills as much of `buffer` as there are bytes for, and gives their number. */
  read(buffer: Uint8Array, position: number): number {
    const length = Math.max(0, Math.min(buffer.length, this.size - position));
    for (let done = 0; done < length; )
      done += readSync(this.descriptor as number, buffer, done, length - done, position + done);
    return length;
  }

  readonly keep: Keep = (bytes) => {
    const [position, length] = [this.size, bytes.length];
    this.append(bytes);
    return { length, read: (target, start) => void this.read(target, position + start) };
  };

  /** The system frees the file meanwhile. */
  close(): void {
    if (this.descriptor !== undefined) close(this.descriptor, () => {});
    this.descriptor = undefined;
  }
}

function openNameless(): number {
  const path = temporaryPath(tmpdir());
  try {
    return openSync(path, "ax+", 0o600);
  } finally {
    removeTemporary(path);
  }
}
