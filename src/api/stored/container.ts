// The envelope of tally and model files, and the rows inside it. docs/scaling-out.md describes the format.

import { show } from "../../core/check/options.js";
import { rowsOfClasses, type Slice } from "../../core/classes/class-list.js";
import { BLOCK_ROWS } from "../../core/classes/class-table.js";
import { concatenate } from "../../core/concatenate.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { storedWidth } from "../../core/laws/rows.js";
import { core } from "../../core/wasm/generated/core.js";
import { output } from "../../core/wasm/workspace.js";
import { checkSetup, nullsOfSetup, type Setup } from "./setup.js";

export type FileKind = "tally" | "model";

const VERSION = 1;
const MAGIC: Record<FileKind, string> = { tally: "DFDRTALY", model: "DFDRMODL" };
/** The values that follow the row in each record. */
const VALUE_COLUMNS: Record<FileKind, number> = { tally: 1, model: 2 };
/** Magic, version, length of the header, length of the file. */
const PREFIX_BYTES = 24;
const CHECKSUM_BYTES = 4;
const MOST_BYTES_A_NUMBER = 9;
const CHECKSUM_STRETCH = 2 ** 20;

export const damaged = (kind: FileKind, problem: string): DiscreteFdrError =>
  new DiscreteFdrError("damaged-file", `The ${kind} file is damaged: ${problem}.`);

function checksum(bytes: Uint8Array): number {
  let crc = 0;
  for (let start = 0; start < bytes.length; start += CHECKSUM_STRETCH) {
    const stretch = bytes.subarray(start, start + CHECKSUM_STRETCH);
    crc = core.run(({ call }) => call.crc32(crc, stretch, stretch.length));
  }
  return crc >>> 0;
}

export interface Records {
  count: number;
  /** The columns of one block of records after another. */
  blocks(): Iterable<Float64Array[]>;
}

/** Records with many columns come in shorter blocks. */
const blockLength = (width: number): number => Math.min(BLOCK_ROWS, Math.ceil(2 ** 16 / width));

/** A record for each of some ascending row ids, whose ids are class numbers: a row of it, and then its `values`. */
export function classRecords(setup: Setup, list: Slice, rowIds: Uint32Array, values: Float64Array[]): Records {
  const nulls = nullsOfSetup(setup);
  return {
    count: rowIds.length,
    *blocks() {
      const step = blockLength(storedWidth(nulls));
      for (let start = 0; start < rowIds.length; start += step) {
        const rows = rowsOfClasses(nulls, list, rowIds.subarray(start, start + step));
        yield [...rows, ...values.map((column) => column.subarray(start, start + step))];
      }
    },
  };
}

export function writeFile(
  kind: FileKind,
  { test, options, labels, shape }: Setup,
  own: object,
  records: Records,
): Uint8Array {
  const header = { test, options, labels, shape: shape.length > 0 ? shape : undefined, ...own, records: records.count };
  const text = new TextEncoder().encode(JSON.stringify(header));
  const pieces: Uint8Array[] = [new Uint8Array(PREFIX_BYTES), text];
  for (const columns of records.blocks()) {
    const { length } = columns[0];
    core.run((workspace) => {
      const bytes = workspace.reserve(Uint8Array, columns.length * length * MOST_BYTES_A_NUMBER);
      const numbers = concatenate(Float64Array, columns).values;
      const written = workspace.call.writeNumbers(numbers, length, columns.length, length, bytes);
      pieces.push(bytes.view(written).slice());
    });
  }
  const file = concatenate(Uint8Array, [...pieces, new Uint8Array(CHECKSUM_BYTES)]).values;
  const view = new DataView(file.buffer);
  file.set(new TextEncoder().encode(MAGIC[kind]));
  view.setUint32(8, VERSION, true);
  view.setUint32(12, text.length, true);
  view.setBigUint64(16, BigInt(file.length), true);
  view.setUint32(file.length - CHECKSUM_BYTES, checksum(file.subarray(0, -CHECKSUM_BYTES)), true);
  return file;
}

interface OpenFile {
  setup: Setup;
  header: Record<string, unknown>;
  records: Records;
}

function checkEnvelope(kind: FileKind, file: Uint8Array): DataView {
  const magic = String.fromCharCode(...file.subarray(0, 8));
  if (!MAGIC[kind].startsWith(magic)) {
    const other = kind === "tally" ? "model" : "tally";
    const hint = magic === MAGIC[other] ? `it is a ${other} file` : "it does not start like one";
    throw new DiscreteFdrError("damaged-file", `This is not a ${kind} file: ${hint}.`);
  }
  if (file.length < PREFIX_BYTES + CHECKSUM_BYTES) throw damaged(kind, `it is cut short, at ${file.length} bytes`);
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const version = view.getUint32(8, true);
  if (version > VERSION) {
    const message = `The ${kind} file has format version ${version}, and this release reads up to version ${VERSION}. Upgrade discrete-fdr.`;
    throw new DiscreteFdrError("newer-version", message);
  }
  const length = Number(view.getBigUint64(16, true));
  if (length !== file.length) {
    const problem = file.length < length ? "is cut short" : "is too long";
    throw damaged(kind, `it ${problem}, at ${file.length} bytes instead of ${length}`);
  }
  if (view.getUint32(length - CHECKSUM_BYTES, true) !== checksum(file.subarray(0, -CHECKSUM_BYTES))) {
    throw damaged(kind, "its checksum does not match");
  }
  return view;
}

function openFile(kind: FileKind, file: Uint8Array): OpenFile {
  const bodyStart = PREFIX_BYTES + checkEnvelope(kind, file).getUint32(12, true);
  const body = file.subarray(bodyStart, -CHECKSUM_BYTES);
  const { records, ...header } = JSON.parse(new TextDecoder().decode(file.subarray(PREFIX_BYTES, bodyStart)));
  if (!Number.isInteger(records) || records < 0 || records > body.length)
    throw damaged(kind, "its number of records is wrong");
  const setup = checkSetup(header.test, header.options, header.labels, header.shape);
  const width = storedWidth(nullsOfSetup(setup)) + VALUE_COLUMNS[kind];
  function* blocks(): Iterable<Float64Array[]> {
    let at = 0;
    for (let start = 0; start < records; start += blockLength(width)) {
      const length = Math.min(blockLength(width), records - start);
      const bytes = body.subarray(at, at + width * length * MOST_BYTES_A_NUMBER);
      const block = new Float64Array(width * length);
      const used = core.run(({ call }) => call.readNumbers(bytes, bytes.length, length, width, length, output(block)));
      if (used < 0) throw damaged(kind, "its records end early");
      at += used;
      yield Array.from({ length: width }, (_, column) => block.subarray(column * length, (column + 1) * length));
    }
    if (at !== body.length) throw damaged(kind, "it has bytes after its last record");
  }
  return { setup, header, records: { count: records, blocks } };
}

/** Checks the file and hands it to `load`. Content that passes the checksum and still makes no sense is damage too. */
export function readFile<T>(kind: FileKind, bytes: Uint8Array | ArrayBuffer, load: (file: OpenFile) => T): T {
  if (!(bytes instanceof Uint8Array || bytes instanceof ArrayBuffer)) {
    throw new DiscreteFdrError("invalid-argument", `A ${kind} is loaded from a Uint8Array, not from ${show(bytes)}.`);
  }
  try {
    // A copy, since a model reads its records again when it is saved.
    const file = bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes);
    return load(openFile(kind, kind === "model" ? new Uint8Array(file) : file));
  } catch (error) {
    const isBadValue = error instanceof DiscreteFdrError && /^(invalid|unknown)-/.test(error.code);
    if (!isBadValue && !(error instanceof SyntaxError || error instanceof TypeError)) throw error;
    throw damaged(kind, error.message.replace(/\.$/, ""));
  }
}
