import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createRowWriter, formatPValue, openTable } from "../../../src/io/index.js";
import { open, rowsOf, SEED, trickle } from "./support.js";

async function write(table, names, columns, format?) {
  const writer = createRowWriter(table, names, { format });
  const parts = [writer.header()];
  for await (const batch of table.batches()) parts.push(writer.rows(batch, columns(batch)).slice());
  return Buffer.concat(parts).toString();
}

async function print(values) {
  const table = await open(`id\n${"1\n".repeat(values.length)}`);
  const text = await write(table, ["v"], (batch) => [Float64Array.from(values).subarray(batch.firstRow)]);
  return text
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((line) => line.slice(2));
}

test("the input's cells stay as they were, before the added columns", async () => {
  const table = await open('id;p\r\n"a; b";0,50\r\n c ;NA\r\n');
  const added = () => [Float64Array.of(0.25, Number.NaN), Uint8Array.of(1, 0)];
  expect(await write(table, ["p", "rejected"], added)).toBe(
    "id\tp_input\tp\trejected\na; b\t0,50\t0.25\t1\nc\tNA\tNA\t0\n",
  );
  expect(await write(table, ["q", "r"], added, "csv")).toBe('id,p,q,r\na; b,"0,50",0.25,1\nc,NA,NA,0\n');
});

test("numbers are printed as JavaScript prints them", async () => {
  const values = [
    0,
    1,
    -1,
    10,
    0.1,
    0.5,
    1 / 3,
    -12.5,
    1e-6,
    1.5e-7,
    99_999_999,
    1e8,
    123_456_789.125,
    2 ** 53,
    1e20,
    1e21,
    1e300,
    Number.MAX_VALUE,
  ];
  expect(await print(values)).toEqual(values.map(String));
  expect(await print([Number.NaN, Infinity, -Infinity, -0])).toEqual(["NA", "Inf", "-Inf", "0"]);
});

test("every double reads back to itself, from digits as few as JavaScript's", async () => {
  const bits = fc.sample(fc.bigUint64Array({ minLength: 40_000, maxLength: 40_000 }), {
    ...SEED,
    numRuns: 1,
    unbiased: true,
  })[0];
  const powersOfTwo = Array.from({ length: 2098 }, (_, i) => 2 ** (i - 1074));
  const values = [
    ...new Float64Array(bits.buffer).filter(Number.isFinite),
    ...Array.from(bits, (word, i) => Number(word % 10n ** BigInt(1 + (i % 16))) / 10 ** (i % 23)),
    ...powersOfTwo.flatMap((x) => [x, x * (1 + 2 ** -52), x * (1 - 2 ** -53)]),
  ];
  const printed = await print(values);
  expect(values.filter((value, i) => Number(printed[i]) !== value)).toEqual([]);
  // Above 2^53 a shorter decimal may lie exactly halfway between two doubles, and is then not used.
  expect(values.filter((value, i) => Math.abs(value) < 2 ** 53 && printed[i].length > String(value).length)).toEqual(
    [],
  );
});

test("a p-value below the range of doubles is printed from its logarithm", async () => {
  const logs = Float64Array.of(
    Math.log(3.7) - 398 * Math.LN10,
    -400 * Math.LN10,
    -320 * Math.LN10,
    -Infinity,
    Math.log(0.5),
  );
  const text = await write(await open("1\n2\n3\n4\n5\n"), ["p"], () => [{ values: logs.map(Math.exp), logs }]);
  const expected = ["3.7e-398", "1e-400", "1e-320", "0", "0.5"];
  expect(text.match(/(?<=\d\t).*/g).slice(1)).toEqual(expected);
  expect(Array.from(logs, (log) => formatPValue(Math.exp(log), log))).toEqual(expected);
});

test("in CSV, text that a spreadsheet would run stays text", async () => {
  const formulas = ["=1+1", "@SUM(A1)", "+A1", "-2+3", "-e1", "=cmd|' /C calc'!A0", "\t=1", '=T("x,y")'];
  const harmless = ["-", "+", "-5", "-1.5e-3", "+0,5", "a=b"];
  const table = await open(
    `=name\tx\n${[...formulas, ...harmless].map((cell) => `"${cell.replaceAll('"', '""')}"\t1\n`).join("")}`,
  );
  const firstCells = async (format, delimiter) =>
    parse(await write(table, [], () => [], format), { delimiter, relax_quotes: true }).map(([cell]) => cell);
  expect(await firstCells("csv", ",")).toEqual([...["=name", ...formulas].map((cell) => `'${cell}`), ...harmless]);
  expect(await firstCells("tsv", "\t")).toEqual(["=name", ...formulas, ...harmless]);
});

test("random tables are split as csv-parse splits them, and written so that it reads them back", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'aaaab1é🧬 ,;\t"\n\r'), maxLength: 20 });
  const tables = fc
    .integer({ min: 1, max: 5 })
    .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1 }));
  const dialects = fc.constantFrom(["tab", "\t"], ["comma", ","], ["semicolon", ";"]);
  const property = fc.asyncProperty(
    tables,
    dialects,
    fc.constantFrom("\n", "\r\n", "\r"),
    fc.integer({ min: 1, max: 40 }),
    async (cells, [name, delimiter], end, size) => {
      const spell = (text) =>
        /["\r\n]|^\s|\s$/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
      const text = cells.map((row) => [...row.map(spell), "7"].join(delimiter) + end).join("");
      const expected = parse(text, { delimiter, record_delimiter: end });
      const table = await openTable(trickle(text, size), { delimiter: name, header: false });
      expect(await rowsOf(table)).toEqual(expected);
      expect(parse(await write(table, [], () => [], "csv"), { record_delimiter: "\n" }).slice(1)).toEqual(expected);
      expect(
        await rowsOf(await open(await write(table, [], () => []), { delimiter: "tab", skip: 1, header: false })),
      ).toEqual(expected);
    },
  );
  await fc.assert(property, { ...SEED, numRuns: 300 });
});

test("random bytes give a table or an error with a code, never a crash", async () => {
  const junk = fc.array(fc.constantFrom(...'0011a.e-# ,;\t\t"\n\n\r\0\xe9\xff'), { maxLength: 60, size: "max" });
  const property = fc.asyncProperty(junk, async (characters) => {
    const outcome = await open(Buffer.from(characters.join(""), "latin1"))
      .then((table) => write(table, ["x"], (batch) => [batch.numbers(0)], "csv"))
      .catch((error) => error);
    expect(typeof outcome === "string" || outcome.name === "DiscreteFdrError", outcome.stack).toBe(true);
  });
  await fc.assert(property, { ...SEED, numRuns: 2000 });
});
