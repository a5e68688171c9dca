import { pipeline, Readable } from "node:stream";
import { createGunzip, gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { recycle, takeBytes } from "../../../src/io/buffers.js";
import { openTable, sourceFromBlob } from "../../../src/io/index.js";
import { failure, gather, open, rowsOf, source, trickle } from "./support.js";

const TEXT = "id\tx\nCafé €\t1\nπ 🧬\t2\n";
const ROWS = [
  ["Café €", "1"],
  ["π 🧬", "2"],
];
const utf16 = (text) => Buffer.from(text, "utf16le");

/** A gzip member with bgzip's extra field. */
function bgzipBlock(text) {
  const plain = gzipSync(text);
  const block = Buffer.concat([plain.subarray(0, 10), Buffer.from("\x06\0BC\x02\0\0\0", "latin1"), plain.subarray(10)]);
  block[3] = 4;
  block.writeUInt16LE(block.length - 1, 16);
  return block;
}

test.each(
  Object.entries({
    "UTF-8": Buffer.from(TEXT),
    "UTF-8 with a mark": Buffer.from(`\ufeff${TEXT}`),
    "UTF-16 with a mark": utf16(`\ufeff${TEXT}`),
    "big-endian UTF-16": utf16(`\ufeff${TEXT}`).swap16(),
    "UTF-16 without a mark": utf16(TEXT),
    "gzipped UTF-16": gzipSync(utf16(`\ufeff${TEXT}`)),
  }),
)("%s is read, however it is cut into chunks", async (_, bytes) => {
  for (const size of [1, 3, 1000]) {
    const table = await openTable(trickle(bytes, size));
    expect([table.columns, await rowsOf(table), table.warnings]).toEqual([["id", "x"], ROWS, []]);
  }
});

test("bytes that are not UTF-8 are read as Windows-1252, with a warning, even far into a file", async () => {
  const bytes = Buffer.concat([
    Buffer.from(TEXT + "g\t1\n".repeat(100_000)),
    Buffer.from("Caf\xe9 \x80\t3\n", "latin1"),
    Buffer.from("π\t4"),
  ]);
  const table = await open(bytes);
  expect((await gather(table, (batch) => batch.labels(0).labels)).slice(-2)).toEqual(["Café €", "π"]);
  expect(table.warnings.map(({ code }) => code)).toEqual(["assumed-encoding"]);
});

test("another encoding can be named", async () => {
  const bytes = Buffer.from("id\tx\n\xe3\xe5\xed\t1\n", "latin1");
  expect(await rowsOf(await open(bytes, { encoding: "windows-1251" }))).toEqual([["ген", "1"]]);
  expect(await failure(() => open(bytes, { encoding: "klingon" }))).toMatch(/^invalid-option/);
});

test("a Blob is a source", async () => {
  expect(await rowsOf(await openTable(sourceFromBlob(new Blob([TEXT]))))).toEqual(ROWS);
});

test("a file that is no table is refused by its kind", async () => {
  expect(await failure(() => open(Buffer.from("\xd0\xcf\x11\xe0abc", "latin1")))).toMatch(
    /^unsupported-file: t.txt is an Excel workbook/,
  );
  expect(await failure(() => open(Uint8Array.from({ length: 256 }, (_, i) => i)))).toMatch(/is a binary file/);
  expect(await rowsOf(await open("PAR1\t5\nPAR2\t6\n"))).toHaveLength(2);
});

describe.each([
  ["the portable inflater", undefined],
  ["a native inflater", (stored) => pipeline(Readable.from(stored), createGunzip(), () => {})],
])("with %s", (_, gunzip) => {
  const read = async (bytes, size = 7) => rowsOf(await openTable({ ...trickle(bytes, size), gunzip }));
  const blocks = [TEXT.slice(0, 7), TEXT.slice(7), ""].map(bgzipBlock);

  test("gzip of several members and bgzip are read whole", async () => {
    for (const size of [1, blocks[0].length, 1000]) expect(await read(Buffer.concat(blocks), size)).toEqual(ROWS);
    expect(await read(Buffer.concat([gzipSync(TEXT), gzipSync("g\t3\n"), Buffer.alloc(9)]))).toHaveLength(3);
  });

  test("text far longer than its gzip file is read whole", async () => {
    const table = await openTable({ ...source(gzipSync("1\t2\n".repeat(2 ** 17))), gunzip });
    expect(await gather(table, (batch) => batch.counts(1))).toHaveLength(2 ** 17);
  });

  test("a file cut at any byte is an error, even between bgzip's blocks", async () => {
    const whole = Buffer.concat(blocks);
    for (let length = 2; length < whole.length; length++) {
      expect(await failure(() => read(whole.subarray(0, length), 50))).toMatch(
        /^damaged-file: t.txt is a cut or damaged gzip/,
      );
    }
  });

  test.skipIf(gunzip)("zeros between members are damage, wherever a chunk ends", async () => {
    const bytes = Buffer.concat([gzipSync(TEXT), Buffer.alloc(100), gzipSync("g\t3\n")]);
    for (const size of [1, 7, 1000]) expect(await failure(() => read(bytes, size))).toMatch(/^damaged-file/);
  });

  test("a wrong checksum is an error", async () => {
    const bytes = gzipSync(TEXT);
    bytes[bytes.length - 6] ^= 1;
    expect(await failure(() => read(bytes))).toMatch(/^damaged-file/);
  });

  test("a failure of the source is not blamed on the file", async () => {
    const start = gzipSync(Array.from({ length: 999 }, (_, i) => i).join("\n")).subarray(0, 200);
    const failing = () =>
      new ReadableStream({ start: (c) => c.enqueue(start), pull: (c) => c.error(new Error("disk gone")) });
    await expect(openTable({ name: "t.gz", open: failing, gunzip })).rejects.toThrow(/^disk gone$/);
  });
});

describe("Parquet", () => {
  const count = 10_000;
  const columnData = [
    { name: "id", type: "STRING", data: Array.from({ length: count }, (_, i) => (i === 1 ? '# "a"\tb\n' : `g${i}`)) },
    { name: "x", type: "INT64", data: Array.from({ length: count }, (_, i) => (i === 2 ? null : BigInt(i))) },
    { name: "p", type: "DOUBLE", data: Array.from({ length: count }, (_, i) => (i === 9000 ? 1.234 : 1 / (i + 1))) },
  ];
  const write = (options?) => new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 3000, ...options }));

  test("gives the values that were written, across row groups, with or without random access", async () => {
    const gzipped = write({ codec: "GZIP", compressors: { GZIP: (bytes) => gzipSync(bytes) } });
    for (const file of [source(write()), trickle(write(), 5000), source(gzipped)]) {
      const table = await openTable(file);
      expect(table.columns).toEqual(["id", "x", "p"]);
      expect(table.preview[1][0]).toBe(columnData[0].data[1]);
      expect(await gather(table, (batch) => batch.counts(1))).toEqual(
        columnData[1].data.map((x) => Number(x ?? Number.NaN)),
      );
      expect(await gather(table, (batch) => batch.numbers(2))).toEqual(columnData[2].data);
    }
  });

  test("names the row of a bad value, and refuses a cut file", async () => {
    const table = await open(write());
    expect(await failure(() => gather(table, (batch) => batch.pValues({ index: 2, scale: "p" }).p))).toMatch(
      /row 9001, column 3 \(p\), is "1.234"/,
    );
    expect(await failure(() => open(write().subarray(0, 5000)))).toMatch(/^damaged-file/);
  });
});

test("a full pool of buffers makes room for the size that comes back", () => {
  for (const bytes of Array.from({ length: 80 }, () => takeBytes(2 ** 20))) recycle(bytes);
  const large = takeBytes(2 ** 23);
  recycle(large);
  expect(takeBytes(2 ** 23).buffer === large.buffer).toBe(true);
});
