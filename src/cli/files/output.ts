import { chmodSync, createWriteStream, openSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { copyOf, recycle } from "../../io/buffers.js";
import { fileError } from "../failure.js";
import { BGZF_END, bgzf } from "./bgzf.js";
import { type Destination, PARQUET_ENDING, planDestinations } from "./destination.js";
import { removeTemporary, temporaryPath } from "./temporary.js";

/** Blocks queue up to this size, so that the system need not wait for this thread between two writes. */
const QUEUED_BYTES = 2 ** 23;

/** One output of a command. It is opened by the first write, and compressed if its name ends in `.gz` or `.bgz`. */
export class Output {
  /** The reader of a pipe has left: further writes are dropped, so the writer may as well stop. */
  closed = false;
  private stream: Writable | undefined;
  private temporary: string | undefined;
  /** Of the writes that have not ended. */
  private queuedBytes = 0;
  private wake: () => void = () => {};
  private failure: unknown;

  constructor(private readonly destination: Destination) {}

  get isCsv(): boolean {
    return /\.csv(\.b?gz)?$/i.test(this.destination.name);
  }

  get isParquet(): boolean {
    return PARQUET_ENDING.test(this.destination.name);
  }

  get isCompressed(): boolean {
    return /\.b?gz$/i.test(this.destination.name);
  }

  get isTerminal(): boolean {
    return this.destination.kind === "stdout" && process.stdout.isTTY === true;
  }

  async write(data: Uint8Array | string): Promise<void> {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    await this.writeFinished(copyOf(this.isCompressed ? bgzf(bytes) : bytes));
  }

  /** Takes bytes that are compressed if they must be, and their buffer. The caller prepares more while they are written. */
  async writeFinished(bytes: Uint8Array): Promise<void> {
    const stream = await this.ready(QUEUED_BYTES);
    if (this.closed || bytes.length === 0) return;
    this.queuedBytes += bytes.length;
    stream.write(bytes, (error) => {
      this.queuedBytes -= bytes.length;
      recycle(bytes);
      if (error) this.fail(error);
      else this.wake();
    });
  }

  /** Ends the writing. A regular file still has its temporary name. */
  async finish(): Promise<void> {
    if (this.isCompressed) await this.writeFinished(BGZF_END);
    const stream = await this.ready();
    if (this.closed || this.isStandard) return;
    await finished(stream.end()).catch(this.fail);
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
    if (!this.isStandard) this.stream?.destroy();
    if (this.temporary !== undefined) removeTemporary(this.temporary);
  }

  private get isStandard(): boolean {
    return this.destination.kind === "stdout" || this.destination.kind === "stderr";
  }

  private readonly fail = (error: unknown): void => {
    if ((error as NodeJS.ErrnoException).code === "EPIPE") this.closed = true;
    else if (!this.closed) this.failure ??= error;
    this.wake();
  };

  /** Waits until at most `queued` bytes are left of the writes so far. */
  private async ready(queued = 0): Promise<Writable> {
    try {
      this.stream ??= this.open().on("error", this.fail);
    } catch (error) {
      this.fail(error);
    }
    while (this.queuedBytes > queued && !this.closed && this.failure === undefined) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    if (this.failure !== undefined) throw fileError("write", this.destination.name, this.failure);
    return this.stream as Writable;
  }

  private open(): Writable {
    const { kind, path, existing } = this.destination;
    if (kind === "stdout" || kind === "stderr") {
      // Node's own stream to a file takes a short write for a whole one.
      const { fd } = process[kind];
      return existing?.isFile() && fd ? createWriteStream("", { fd, autoClose: false }) : process[kind];
    }
    if (kind === "in-place") return createWriteStream(path, { flags: "a" });
    this.temporary = temporaryPath(dirname(path));
    return createWriteStream("", { fd: openSync(this.temporary, "wx", existing ? 0o600 : 0o666) });
  }
}

/** The file name of each of some outputs. */
export type Names<Outputs> = { [Key in keyof Outputs]: string };

export type Opened<Given> = { [Key in keyof Given]: Given[Key] extends string ? Output : Output | undefined };

/**
 * Gives `work` an output for each name ("-" is standard output; an undefined name gives none). Files get their names
 * only when all are complete, so a failure leaves no partial file and harms no earlier one. Only `table` may be Parquet.
 *
 * @example await withOutputs({ table: "out.tsv.gz" }, ["in.tsv"], ({ table }) => table.write(bytes));
 */
export async function withOutputs<Given extends Record<string, string | undefined>, Result>(
  names: Given,
  inputs: string[],
  work: (outputs: Opened<Given>) => Promise<Result>,
): Promise<Result> {
  const keys = Object.keys(names).filter((key) => names[key] !== undefined);
  const given = keys.map((key) => names[key] as string);
  const outputs = planDestinations(given, inputs, keys.indexOf("table")).map((destination) => new Output(destination));
  try {
    const result = await work(Object.fromEntries(keys.map((key, i) => [key, outputs[i]])) as Opened<Given>);
    for (const output of outputs) await output.finish();
    for (const output of outputs) output.publish();
    return result;
  } finally {
    for (const output of outputs) output.dispose();
  }
}
