// Plain rows are split and printed many at a time, so these tables are long, and odd only here and there.
import fc from "fast-check";
import { expect, test } from "vitest";
import { createRowWriter } from "../../../src/io/index.js";
import { failure, gather, open, rowsOf, SEED, tsv } from "./support.js";

const AS_GIVEN = { delimiter: "tab", header: false };

/** How a cell is written, and what it says. */
const ODD_CELLS = [
  ["", ""],
  ["two words", "two words"],
  [" padded ", "padded"],
  ['"a\tb"', "a\tb"],
  ["hey!", "hey!"],
  ["é".repeat(150), "é".repeat(150)],
];

const plainRows = (length, width) =>
  Array.from({ length }, (_, row) =>
    Array.from({ length: width }, (_, j) => String(((row + 3) * (j + 7) ** 3) % 1009)),
  );

test("odd cells, blank lines and comments among plain rows change no other row or line number", async () => {
  const oddities = fc.array(fc.tuple(fc.nat(599), fc.nat(), fc.nat(ODD_CELLS.length + 2)), { maxLength: 12 });
  const shapes = [fc.constantFrom(2, 3, 7, 40), fc.constantFrom("\n", "\r\n"), oddities] as const;
  const property = fc.asyncProperty(...shapes, async (width, end, odd) => {
    const [written, expected] = [plainRows(600, width), plainRows(600, width)];
    const before = written.map(() => []);
    for (const [row, at, kind] of odd) {
      const column = 1 + (at % (width - 1));
      if (kind < ODD_CELLS.length) [written[row][column], expected[row][column]] = ODD_CELLS[kind];
      else
        before[row].push(...[Array(width).fill(""), ["\t".repeat(width - 1)], ["# a note"]][kind - ODD_CELLS.length]);
    }
    before[0] = [];
    const lines = written.flatMap((cells, row) => [...before[row], cells.join("\t")]);
    const table = await open(lines.join(end) + end, AS_GIVEN);
    expect(await rowsOf(table)).toEqual(expected);
    let line = 0;
    const numbers = await gather(table, (batch) => Array.from({ length: batch.length }, (_, row) => batch.line(row)));
    expect(numbers).toEqual(before.map(({ length }) => (line += length + 1)));
  });
  await fc.assert(property, { ...SEED, numRuns: 50 });
});

test.each([
  ["a row that is cut in two", ["1\t2", "3\t4"], 2],
  ["a short row and a long one", ["1\t2\t3", "1\t2\t3\t4\t5"], 3],
  ["two rows on one line", ["1\t2\t3\t4\t1\t2\t3\t4"], 8],
])("%s, deep in plain rows, is refused at its line", async (_, lines, cells) => {
  for (const row of [700, 701, 8191, 8192]) {
    const text = `${tsv(plainRows(row, 4))}${lines.join("\n")}\n${tsv(plainRows(50, 4))}`;
    const error = await failure(async () => rowsOf(await open(text, AS_GIVEN)));
    expect(error).toContain(`line ${row + 1}, has ${cells} cells`);
  }
});

test("labels of any length get one code for each text", async () => {
  const names = Array.from({ length: 900 }, (_, i) => `${"a".repeat(i % 20)}${(i * i) % 301}`);
  const cells = Array.from({ length: 20_000 }, (_, row) => names[(row * row) % 899]);
  const table = await open(tsv(cells.map((name) => [name, 1])), AS_GIVEN);
  const decoded = await gather(table, (batch) => {
    const { codes, labels } = batch.labels(0);
    expect(new Set(labels).size).toBe(labels.length);
    return Array.from(codes, (code) => labels[code]);
  });
  expect(decoded).toEqual(cells);
});

test("numbers that recur are printed as the first time, under either separator", async () => {
  const rows = plainRows(9000, 2);
  const added = [([x]) => Number(x) % 3, ([x, y]) => (x - y) / (1 + (x % 7)), ([x]) => -x * Math.PI * 1e-9];
  const table = await open(tsv(rows), AS_GIVEN);
  for (const format of ["tsv", "csv", "tsv"]) {
    const writer = createRowWriter(table, ["x", "y", "z"], { format });
    const lines = await gather(table, (batch) => {
      const own = rows.slice(batch.firstRow, batch.firstRow + batch.length);
      const columns = added.map((valueIn) => Float64Array.from(own, valueIn));
      return Buffer.from(writer.rows(batch, columns)).toString().trimEnd().split("\n");
    });
    const separator = format === "csv" ? "," : "\t";
    expect(lines).toEqual(rows.map((row) => [...row, ...added.map((valueIn) => valueIn(row))].join(separator)));
  }
});

/** Runs of cells of one kind, so that each way of reading four rows at a time starts and stops at any row. */
const inRuns = (kinds) =>
  fc
    .array(fc.oneof(...kinds.map((cell) => fc.array(cell, { minLength: 1, maxLength: 40, size: "max" }))), {
      minLength: 1,
      maxLength: 30,
    })
    .map((runs) => runs.flat());

const digits = (minLength, maxLength) => fc.string({ unit: fc.constantFrom(..."0123456789"), minLength, maxLength });

test("whole numbers of any length, among decimals and missing cells, are read as JavaScript reads them", async () => {
  const others = fc.constantFrom("", "NA", "-12", "0.5", "1234567.25", "1e3", "12345678e2");
  const property = fc.asyncProperty(
    inRuns([digits(1, 4), digits(3, 8), digits(7, 12), digits(11, 15), others]),
    async (cells) => {
      const table = await open(tsv(cells.map((cell) => [99, cell])), AS_GIVEN);
      expect(await gather(table, (batch) => batch.numbers(1))).toEqual(cells.map((cell) => Number(cell || "NA")));
    },
  );
  await fc.assert(property, { ...SEED, numRuns: 100 });
});

test.each([3, 8, 12])("a stray byte at any place of a count of %i digits is refused at its line", async (length) => {
  const count = "123456789012".slice(0, length);
  for (let place = 0; place < length; place++) {
    const cells = Array(40).fill(count);
    cells[20 + place] = count.slice(0, place) + "/:x"[place % 3] + count.slice(place + 1);
    const table = await open(tsv(cells.map((cell) => [1, cell])), AS_GIVEN);
    expect(await failure(() => gather(table, (batch) => batch.counts(1)))).toContain(`line ${21 + place}, column 2`);
  }
});

test("labels that differ only in length or in one byte are told apart", async () => {
  const alike = ["", "+", "-", "CG", "CHG", "HG", "ÿ", "chr1", "chr11", "xchr1", "chr12345", "chr12346", "chr123456"];
  const kinds = [fc.constantFrom(...alike.slice(0, 4)), fc.constantFrom(...alike), ...alike.map(fc.constant)];
  const property = fc.asyncProperty(inRuns(kinds), async (cells) => {
    const table = await open(tsv(cells.map((cell) => [1, cell])), AS_GIVEN);
    for await (const batch of table.batches()) {
      const { codes, labels } = batch.labels(1);
      expect([labels, Array.from(codes, (code) => labels[code])]).toEqual([[...new Set(cells)], cells]);
    }
  });
  await fc.assert(property, { ...SEED, numRuns: 100 });
});

test.each([
  ["blank lines", "\n".repeat(5000), 5000],
  ["carriage returns", "1\t2\r3\t4\r\n", 2],
  ["a quoted line end", '"1\n"\t2\n', 2],
])("lines are counted right from block to block, past %s", async (_, odd, lines) => {
  const plain = "1000000\t2000000\n".repeat(70_000);
  const table = await open(`${plain}${odd}${plain}1\t2\t3\n`, AS_GIVEN);
  expect(await failure(() => gather(table, () => []))).toContain(`line ${140_001 + lines}, has 3 cells`);
});
