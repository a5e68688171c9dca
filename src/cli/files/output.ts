import { chmodSync, createWriteStream, openSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { fileError } from "../failure.js";
import { type Destination, planDestinations } from "./destination.js";
import { removeTemporary, temporaryPath } from "./temporary.js";

/** Each write is a trip to another thread, so bytes are gathered up to this many. */
const GATHERED_BYTES = 2 ** 21;

/** One output of a command. It is opened by the first write, and compressed if its name ends in `.gz`. */
export class Output {
  /** The reader of a pipe has left: further writes are dropped, so the writer may as well stop. */
  closed = false;
  private stream: Writable | undefined;
  private target: Writable | undefined;
  private temporary: string | undefined;
  /** One is filled while the other is written. */
  private readonly buffers = [new Uint8Array(0), new Uint8Array(0)];
  private filled = 0;
  private pending: Promise<void> = Promise.resolve();
  private wake: () => void = () => {};
  private failure: unknown;

  constructor(private readonly destination: Destination) {}

  /** Whether the name, less any `.gz`, ends in `.csv`. */
  get isCsv(): boolean {
    return /\.csv(\.gz)?$/i.test(this.destination.name);
  }

  get isTerminal(): boolean {
    return this.destination.kind === "stdout" && process.stdout.isTTY === true;
  }

  /** Resolves once the data is copied: the caller may reuse its buffer, and prepares more while this is written. */
  async write(data: Uint8Array | string): Promise<void> {
    if (this.closed || data.length === 0) return;
    const isFirst = this.stream === undefined;
    this.gather(typeof data === "string" ? Buffer.from(data) : data);
    if (isFirst || typeof data === "string" || this.filled >= GATHERED_BYTES) await this.flush();
  }

  /** Ends the writing. A regular file still has its temporary name. */
  async finish(): Promise<void> {
    await this.flush();
    const stream = await this.ready();
    if (this.closed || stream === process.stdout || stream === process.stderr) return;
    const last = this.isStandard ? stream : (this.target as Writable);
    stream.end();
    await finished(last).catch(this.fail);
    await this.ready();
  }

  publish(): void {
    const { name, path, existing } = this.destination;
    if (this.temporary === undefined) return;
    try {
      if (existing) chmodSync(this.temporary, Number(existing.mode) & 0o777);
      renameSync(this.temporary, path);
    } catch (error) {
      throw fileError("write", name, error);
    }
  }

  dispose(): void {
    if (!this.isStandard) this.target?.destroy();
    if (this.temporary !== undefined) removeTemporary(this.temporary);
  }

  private get isStandard(): boolean {
    return this.destination.kind === "stdout" || this.destination.kind === "stderr";
  }

  private gather(bytes: Uint8Array): void {
    const { buffers, filled } = this;
    if (filled + bytes.length > buffers[0].length) {
      const larger = new Uint8Array(GATHERED_BYTES + 2 * bytes.length);
      larger.set(buffers[0].subarray(0, filled));
      buffers[0] = larger;
    }
    buffers[0].set(bytes, filled);
    this.filled += bytes.length;
  }

  private async flush(): Promise<void> {
    const stream = await this.ready();
    const chunk = this.buffers[0].subarray(0, this.filled);
    this.filled = 0;
    if (this.closed || chunk.length === 0) return;
    this.buffers.reverse();
    this.pending = new Promise((resolve) => {
      this.wake = resolve;
      stream.write(chunk, (error) => (error ? this.fail(error) : resolve()));
    });
  }

  private readonly fail = (error: unknown): void => {
    if ((error as NodeJS.ErrnoException).code === "EPIPE") this.closed = true;
    else if (!this.closed) this.failure ??= error;
    this.wake();
  };

  private async ready(): Promise<Writable> {
    this.stream ??= await this.open().catch((error) => void this.fail(error));
    await this.pending;
    if (this.failure !== undefined) throw fileError("write", this.destination.name, this.failure);
    return this.stream as Writable;
  }

  private async open(): Promise<Writable> {
    this.target = this.openTarget().on("error", this.fail);
    if (!/\.gz$/i.test(this.destination.name)) return this.target;
    // At the default level, compressing takes several times as long as the analysis.
    const gzip = (await import("node:zlib")).createGzip({ level: 1, chunkSize: 1 << 18 }).on("error", this.fail);
    gzip.pipe(this.target);
    this.target.on("error", (error) => gzip.destroy(error));
    return gzip;
  }

  private openTarget(): Writable {
    const { kind, path, existing } = this.destination;
    if (kind === "stdout" || kind === "stderr") return process[kind];
    if (kind === "in-place") return createWriteStream(path, { flags: "a" });
    this.temporary = temporaryPath(dirname(path));
    return createWriteStream("", { fd: openSync(this.temporary, "wx", existing ? 0o600 : 0o666) });
  }
}

type Opened<Names> = { [Key in keyof Names]: Names[Key] extends string ? Output : Output | undefined };

/**
 * Gives `work` an output for each name ("-" is standard output; an undefined name gives none). Files get their names
 * only when all are complete, so a failure leaves no partial file and harms no earlier one.
 *
 * @example await withOutputs({ table: "out.tsv.gz" }, ["in.tsv"], ({ table }) => table.write(bytes));
 */
export async function withOutputs<Names extends Record<string, string | undefined>, Result>(
  names: Names,
  inputs: string[],
  work: (outputs: Opened<Names>) => Promise<Result>,
): Promise<Result> {
  const keys = Object.keys(names).filter((key) => names[key] !== undefined);
  const given = keys.map((key) => names[key] as string);
  const outputs = planDestinations(given, inputs).map((destination) => new Output(destination));
  try {
    const result = await work(Object.fromEntries(keys.map((key, i) => [key, outputs[i]])) as Opened<Names>);
    for (const output of outputs) await output.finish();
    for (const output of outputs) output.publish();
    return result;
  } finally {
    for (const output of outputs) output.dispose();
  }
}
