import type { BigIntStats } from "node:fs";
import { constants, createReadStream, openSync } from "node:fs";
import { type FileHandle, open, stat } from "node:fs/promises";
import type { Readable } from "node:stream";
import { DiscreteFdrError } from "../../core/errors.js";
import { fileError } from "../failure.js";
import { isStandardInput } from "./paths.js";
import { Spill } from "./spill.js";

/** An input that can be read at any position, any number of times. */
export interface StoredBytes {
  readonly name: string;
  /** Undefined while more may come. */
  readonly size: number | undefined;
  /** Reads some bytes into `buffer` and gives their number, which is 0 only at the end. */
  read(buffer: Uint8Array, position: number): Promise<number>;
  /** Of a pipe: takes all that comes, so that its writer can go on to the next. */
  drain?(): Promise<void>;
  checkUnchanged(): Promise<void>;
  close(): Promise<void>;
}

class RegularFile implements StoredBytes {
  constructor(
    readonly name: string,
    private readonly handle: FileHandle,
    private readonly opened: BigIntStats,
  ) {}

  get size(): number {
    return Number(this.opened.size);
  }

  async read(buffer: Uint8Array, position: number): Promise<number> {
    return (await this.handle.read(buffer, 0, buffer.length, position)).bytesRead;
  }

  async checkUnchanged(): Promise<void> {
    const { size, mtimeNs } = await this.handle.stat({ bigint: true });
    if (size === this.opened.size && mtimeNs === this.opened.mtimeNs) return;
    throw new DiscreteFdrError("changed-file", `${this.name} changed while it was being read. Run the command again.`);
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}

/** A pipe, copied to a temporary file as far as it is read, so that a bad first line is refused without waiting for the rest. */
class SpooledPipe implements StoredBytes {
  size: number | undefined;
  private copying: Promise<void> = Promise.resolve();
  private readonly chunks: AsyncIterator<Uint8Array>;
  private readonly spool = new Spill();

  constructor(
    readonly name: string,
    private readonly pipe: Readable,
  ) {
    // The iterator reports an error again when it is read.
    this.chunks = pipe.on("error", () => {})[Symbol.asyncIterator]();
  }

  async read(buffer: Uint8Array, position: number): Promise<number> {
    while (this.size === undefined && this.spool.size <= position) {
      this.copying = this.copying.then(() => this.copyPast(position));
      await this.copying;
    }
    return this.spool.read(buffer, position);
  }

  async drain(): Promise<void> {
    while (this.size === undefined) await this.read(new Uint8Array(), this.spool.size);
  }

  async checkUnchanged(): Promise<void> {}

  async close(): Promise<void> {
    this.pipe.destroy();
    this.spool.close();
  }

  private async copyPast(position: number): Promise<void> {
    if (this.size !== undefined || this.spool.size > position) return;
    const { done, value } = await this.chunks.next();
    if (done) this.size = this.spool.size;
    else this.spool.append(value);
  }
}

/** Waiting for a named pipe's writer must not take one of the few threads that all file calls share. */
async function openPipe(path: string, isNamedPipe: boolean): Promise<Readable> {
  if (!isNamedPipe || process.platform !== "linux") return createReadStream(path);
  const { Socket } = await import("node:net");
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

export async function openStoredBytes(path: string): Promise<StoredBytes> {
  if (isStandardInput(path)) return new SpooledPipe("standard input", process.stdin);
  try {
    const stats = await stat(path, { bigint: true });
    if (stats.isDirectory()) throw new DiscreteFdrError("cannot-read", `Cannot read ${path}: it is a folder.`);
    if (stats.isFile()) return new RegularFile(path, await open(path), stats);
    return new SpooledPipe(path, await openPipe(path, stats.isFIFO()));
  } catch (error) {
    throw fileError("read", path, error);
  }
}
