import { describe, expect, test } from "vitest";
import { MAX_LINE_BYTES, openTable } from "../../../src/io/index.js";
import { failure, gather, open, rowsOf, trickle, tsv } from "./support.js";

const HEADER = ["id", "x", "y"];
const ROWS = [
  ["g1", "1", "20"],
  ["g2", "3", "40"],
  ["g3", "5", "60"],
];
const CLEAN = tsv([HEADER, ...ROWS]);
const read = async (content, options?) => rowsOf(await open(content, options));

describe("a saved form gives the clean table", () => {
  test.each(
    Object.entries({
      tabs: CLEAN,
      commas: CLEAN.replaceAll("\t", ","),
      semicolons: CLEAN.replaceAll("\t", ";"),
      pipes: CLEAN.replaceAll("\t", "|"),
      padding: CLEAN.replaceAll("\t", "   ").replace(/^(?=.)|(?<=.)$/gm, " "),
      "spaces around cells": CLEAN.replaceAll("\t", " , "),
      "quotes on every cell": CLEAN.replace(/\w+/g, '"$&"'),
      "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
      "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
      "no last line end": CLEAN.trimEnd(),
      "empty rows": `\n${CLEAN.replace("g2", "\n  \n\t\t\ng2")}\n\n`,
      "trailing delimiters": CLEAN.replaceAll("\n", "\t\n"),
      "trailing delimiters on the data alone": CLEAN.replace(/(\d)\n/g, "$1\t\n"),
      "a title": `Results of 2024, run 3\n\n${CLEAN}`,
      "a title padded by a spreadsheet": `Results\t\t\nExported\t2024\t\n${CLEAN}`,
      "more export details than rows": `${"key\tvalue\n".repeat(9)}${CLEAN}`,
      "a row of group names": `\tcounts\t\n${CLEAN}`,
      comments: `# a "note\n## b\tc\td\n${CLEAN.replace("g2", "# between\ng2")}`,
      "a long comment block": `${"##contig=<ID=1>\n".repeat(5000)}${CLEAN}`,
      "a header behind a comment sign": `##v1\n#${CLEAN}`,
      "a title above a header behind a comment sign": `Run\t\t\n\n#${CLEAN}`,
      "an old header in a comment": `#name\tu\tv\n${CLEAN}`,
      "NumPy's header": `# ${CLEAN.replaceAll("\t", " ")}`,
      "Excel's sep line": `sep=;\n${CLEAN.replaceAll("\t", ";")}`,
    }),
  )("with %s", async (_, text) => {
    const table = await open(text);
    expect(table.columns).toEqual(HEADER);
    expect(await rowsOf(table)).toEqual(ROWS);
    expect(await rowsOf(await openTable(trickle(text, text.length > 999 ? 999 : 1)))).toEqual(ROWS);
  });
});

test("a file without a header keeps its first row", async () => {
  const table = await open(tsv(ROWS));
  expect([table.hasHeader, table.columns, table.preview]).toEqual([false, ["column_1", "column_2", "column_3"], ROWS]);
  expect(await read("g1\tNA\tNA\ng2\t1\t2\n")).toHaveLength(2);
  expect(await read("g1\t\ng2\t1\ng3\t2\n")).toHaveLength(3);
  expect(await read("\t5\n\t6\n\t7\n")).toHaveLength(3);
  expect(await read("#1\t5\n#2\t6\ng\t7\n")).toHaveLength(3);
  expect(await read('0.5\n""\n0.25\n')).toEqual([["0.5"], [""], ["0.25"]]);
  expect(await read("#NA\n0.5\n0.25\n")).toHaveLength(3);
});

test("R's header, one name short, leaves the row names in a column of their own", async () => {
  const table = await open('"x" "y"\n"1" 1 20\n"2" 3 40\n');
  expect(table.columns).toEqual(["column_1", "x", "y"]);
  expect(table.preview[1]).toEqual(["2", "3", "40"]);
});

test("an unquoted comma in every row is not taken for R's short header", async () => {
  expect(await failure(() => read("drug,a,b\nu,1,2,044\nv,3,2,100\n"))).toMatch(
    /^ragged-row: t.txt, line 2, has 4 cells where the table has 3/,
  );
  expect(await failure(() => read("id,p\ng1,0,5\ng2,0,25\n"))).toMatch(/^ragged-row/);
});

test("samples may be named by numbers", async () => {
  expect((await open("gene,1,2\ng1,5,6\ng2,7,8\n")).columns).toEqual(["gene", "1", "2"]);
  expect((await open(",0,1\ng1,5,6\ng2,7,8\n")).columns).toEqual(["column_1", "0", "1"]);
});

test("one column of decimal commas is one column, and two of counts are two", async () => {
  expect(await read("p\n0,5\n0,25\n1\n")).toEqual([["0,5"], ["0,25"], ["1"]]);
  expect(await read("0,5\n0,25\n")).toEqual([["0,5"], ["0,25"]]);
  expect((await open("0,5\n3,25\n")).columns).toHaveLength(2);
  expect((await open("x,y\n0,5\n0,25\n")).columns).toHaveLength(2);
  expect((await open("p value\n0.5\n")).columns).toEqual(["p value"]);
});

test("a bad first row stays data, so that it is reported", async () => {
  expect(await read("p\nabc\n0.5\n0.1\n")).toHaveLength(3);
  expect(await read(CLEAN.replace("g1\t1\t20", "\treads\treads"))).toHaveLength(3);
  expect(await read("g0\t#DIV/0!\ng1\t1\ng2\t1\n")).toHaveLength(3);
  expect(await read("#CHROM\tPOS\tP\n-\t-\t-\n1\t5\t0.5\n1\t6\t0.5\n")).toHaveLength(3);
  expect(await read("g0\tabc\t2\ng1\t1\t2\ng2\t1\t2\n")).toHaveLength(3);
});

test("a header alone is a table without rows, and an empty file is an error", async () => {
  const table = await open("id\tx\ty\n");
  expect([table.columns, await rowsOf(table)]).toEqual([HEADER, []]);
  expect((await open("#CHROM\tPOS\tP\n")).columns).toEqual(["CHROM", "POS", "P"]);
  for (const text of ["", "\n \n"]) expect(await failure(() => open(text))).toMatch(/^empty-file: t.txt/);
});

test("the options override what is detected", async () => {
  expect((await open("1,2\n3,4\n", { header: true })).columns).toEqual(["1", "2"]);
  expect(await read(CLEAN, { header: false })).toHaveLength(4);
  expect(await read(`7\t8\t9\n${CLEAN}`, { skip: 1 })).toEqual(ROWS);
  expect(await read("0,5\n0,25\n", { delimiter: "comma" })).toEqual([
    ["0", "5"],
    ["0", "25"],
  ]);
  expect(await failure(() => open(CLEAN, { delimiter: ":" }))).toMatch(/^invalid-option/);
  expect(await failure(() => open(CLEAN, { sep: "," }))).toMatch(/^unknown-option/);
});

test("lines are counted across comments, empty rows and quoted line ends", async () => {
  const table = await open('# c\r\nid,x\r\n"a\r\nb",1\r\n\r\nc,2\rd,3\n');
  expect(await gather(table, (batch) => [0, 1, 2].map((row) => batch.line(row)))).toEqual([3, 6, 7]);
});

test("a short, a long or a cut row names its line", async () => {
  const long = CLEAN + "g\t1\t2\n".repeat(60_000);
  expect(await failure(() => read(`${long}g\t1`))).toMatch(
    /^ragged-row: t.txt, line 60005, has 2 cells where the table has 3: "g\\t1"/,
  );
  expect(await failure(() => read(CLEAN.replace("40", "40\t7")))).toMatch(/line 3, has 4 cells/);
  expect(await failure(() => read(CLEAN.replace("g1\t1\t20", "g1\t1")))).toMatch(/line 2, has 2 cells/);
});

test("a quote that is never closed is an error, and one inside a cell is text", async () => {
  expect(await failure(() => read(CLEAN.replace("g2", '"g2')))).toMatch(/^unclosed-quote: t.txt, line 3/);
  expect((await read(CLEAN.replace("g2", '"5" end').replace("g3", '3" end'))).map(([id]) => id)).toEqual([
    "g1",
    '"5" end',
    '3" end',
  ]);
});

test("a last row of totals is refused", async () => {
  expect(await failure(() => read(`${CLEAN}Total\t9\t120\n`))).toMatch(/^total-row: t.txt, line 5/);
});

test.each([
  ["before many blank rows", `id,a,b\ng,1,2\nTotal,1,2\n${",,\n".repeat(400_000)}`],
  ["in a wide table", ["id", "g", "Total"].map((name) => `${name}${",1234".repeat(2000)}\n`).join("")],
])("a last row of totals is found %s", async (_, text) => {
  expect(await failure(async () => rowsOf(await open(text)))).toMatch(/^total-row: t.txt, line 3,/);
});

test("a line of the stated length is read, and an endless one is refused", async () => {
  expect(await read(`${CLEAN}${"g".repeat(MAX_LINE_BYTES - 4)}\t1\t2\r\n`)).toHaveLength(4);
  const block = new Uint8Array(65_536).fill(97);
  const endless = {
    name: "t.txt",
    open: () => new ReadableStream({ pull: (controller) => controller.enqueue(block) }),
  };
  expect(await failure(() => openTable(endless))).toMatch(
    /^limit-exceeded: t.txt, line 1, is longer than the limit of 1048576/,
  );
});

test("a table of 5000 columns is read", async () => {
  const row = Array.from({ length: 5000 }, (_, j) => String(j));
  const table = await open(tsv([row.map((j) => `s${j}`), ...Array(40).fill(row)]));
  expect(await gather(table, (batch) => batch.counts(4999))).toEqual(Array(40).fill(4999));
});

test("passes may overlap, report progress, and close their streams when left", async () => {
  const text = tsv([HEADER, ...Array.from({ length: 50_000 }, (_, i) => ["g", i, 1])]);
  const file = Object.assign(trickle(text, 4096), { size: text.length });
  const table = await openTable(file);
  const [x, places] = await Promise.all([
    gather(table, (batch) => batch.counts(1)),
    gather(table, (batch) => [[batch.firstRow, batch.counts(1)[0], batch.progress]]),
  ]);
  expect(x).toEqual(Array.from({ length: 50_000 }, (_, i) => i));
  expect(places.every(([firstRow, value]) => firstRow === value)).toBe(true);
  expect([places[0][2] < 1, places.at(-1)[2]]).toEqual([true, 1]);
  for await (const _ of table.batches()) break;
  expect(file.live).toBe(0);
});
