import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DuckDBInstance } from "@duckdb/node-api";
import { strToU8, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { BGZF_END, bgzf } from "../../../src/cli/files/bgzf.js";
import { countColumns, openTable } from "../../../src/io/index.js";
import { failure, gather, open, rowsOf, trickle } from "./support.js";

const duckdb = await (await DuckDBInstance.create()).connect();

/** The bytes that DuckDB writes for a query. */
async function written(query, options) {
  const folder = mkdtempSync(join(tmpdir(), "containers-"));
  await duckdb.run(`copy (${query}) to '${join(folder, "file")}' (${options})`);
  const bytes = readFileSync(join(folder, "file"));
  rmSync(folder, { recursive: true });
  return bytes;
}

describe("zstd", () => {
  // From: printf 'id\tx\ng1\t12\ng2\t7\n' | zstd | base64
  const frame = Buffer.from("KLUv/QRYgQAAaWQJeApnMQkxMgpnMgk3Cimt9M4=", "base64");
  const skippable = Buffer.from("502a4d1803000000010203", "hex");

  test("a file of many blocks is read whole", async () => {
    const bytes = await written(
      "select 'g' || i id, i * i % 1009 x from range(50000) t(i)",
      "format csv, compression zstd",
    );
    const counts = await gather(await openTable(trickle(bytes, 5000)), (batch) => batch.counts(1));
    expect(counts).toEqual(Array.from({ length: 50_000 }, (_, i) => (i * i) % 1009));
  });

  test("frames follow each other, and skippable ones are passed over", async () => {
    const table = await openTable(trickle(Buffer.concat([skippable, frame, skippable, frame]), 3));
    expect((await rowsOf(table)).join(" ")).toBe("g1,12 g2,7 id,x g1,12 g2,7");
  });

  test("a cut file, a changed digit and a vast window are refused", async () => {
    for (let length = 4; length < frame.length; length++) {
      expect(await failure(() => open(frame.subarray(0, length)))).toMatch(/^damaged-file: .*zstd/);
    }
    const changed = Buffer.from(frame.toString("latin1").replace("12", "13"), "latin1");
    expect(await failure(() => open(changed))).toMatch(/^damaged-file: .*wrong checksum/);
    expect(await failure(() => open(Buffer.from("28b52ffd04a0010000", "hex")))).toMatch(/^limit-exceeded/);
  });
});

describe("Parquet", () => {
  test.each([
    ["2363::decimal(38, 18)", "2363"],
    ["-0.05::decimal(4, 3)", "-0.05"],
    ["1200::decimal(12, 0)", "1200"],
    ["0.05::float", "0.05"],
    ["1.2345678e-30::float", "1.2345678e-30"],
    ["timestamp '2024-01-02 03:04:05.123456'", "2024-01-02T03:04:05.123456"],
    ["timestamp_ns '1969-12-31 23:59:59.000000001'", "1969-12-31T23:59:59.000000001"],
    ["timestamptz '2024-01-02 03:04:05+00'", "2024-01-02T03:04:05Z"],
    ["timestamp 'infinity'", "infinity"],
    ["date '2024-01-02'", "2024-01-02"],
    ["date '-infinity'", "-infinity"],
    ["time '01:02:03.5'", "01:02:03.5"],
    ["interval '14 months 3 days 4 seconds'", "P14M3DT4S"],
    ["'abc'::blob", "abc"],
    ["[date '2024-01-02']", '["2024-01-02"]'],
  ])("%s is read as %s", async (value, text) => {
    const table = await open(
      await written(`select if(i = 1, null, ${value}) v, i from range(3) t(i)`, "format parquet"),
    );
    expect((await rowsOf(table)).map(([cell]) => cell)).toEqual([text, "NA", text]);
  });

  test("the index that pandas lists is no count, whatever its name", async () => {
    const columnData = ["u", "v", "cell"].map((name) => ({ name, type: "INT32", data: [5, 3] }));
    const kvMetadata = [{ key: "pandas", value: '{"index_columns": ["cell"]}' }];
    const table = await open(new Uint8Array(parquetWriteBuffer({ columnData, kvMetadata })));
    expect(countColumns(table, "binomial")).toEqual([0, 1]);
  });
});

describe("a workbook", () => {
  function cell(value, place) {
    if (value === null) return "";
    if (typeof value === "number") return `<c r="${place}"><v>${value.toPrecision(17)}</v></c>`;
    if (value.startsWith("#")) return `<c r="${place}" t="e"><v>${value}</v></c>`;
    return `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  }
  const row = (cells, i) =>
    `<row r="${i + 1}">${cells.map((value, j) => cell(value, "ABCDE"[j] + (i + 1))).join("")}</row>`;

  /** Each sheet is its rows, or their XML. */
  function workbook(sheets) {
    const names = Object.keys(sheets);
    const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    const files = {
      "xl/workbook.xml": `<workbook xmlns:r="${type}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join("")}</sheets></workbook>`,
      "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Type="${type}/worksheet" Target="worksheets/s${i}.xml"/>`).join("")}</Relationships>`,
    };
    for (const [i, rows] of Object.values(sheets).entries()) {
      files[`xl/worksheets/s${i}.xml`] =
        `<worksheet><sheetData>${Array.isArray(rows) ? rows.map(row).join("") : rows}</sheetData></worksheet>`;
    }
    return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])));
  }
  const results = [["Table S1"], [], ["gene", "p", "x"], ['a "b"', 0.1, 1.234], ["c", null, 2]];

  test("gives its one sheet of numbers, below a title and beside a margin", async () => {
    const table = await open(workbook({ Notes: [["Read me"]], Results: results.map((cells) => [null, ...cells]) }));
    expect(table.columns).toEqual(["gene", "p", "x"]);
    expect(await rowsOf(table)).toEqual([
      ['a "b"', "0.1", "1.234"],
      ["c", "", "2"],
    ]);
    expect(table.warnings.map(({ code }) => code)).toEqual(["chosen-sheet", "skipped-title"]);
  });

  test("of several tables needs a sheet, by name or number", async () => {
    const bytes = workbook({ One: results, Two: [["q"], [0.5]] });
    expect(await failure(() => open(bytes))).toMatch(/^ambiguous-sheet: .*--sheet.*1 "One", 2 "Two"/);
    for (const sheet of ["two", "2", 2]) expect((await open(bytes, { sheet })).columns).toEqual(["q"]);
    expect(await failure(() => open(bytes, { sheet: "Three" }))).toMatch(/^unknown-sheet/);
    expect(await failure(() => open("p\n0.5\n", { sheet: 1 }))).toMatch(/^invalid-option: --sheet/);
  });

  test("names the row of a formula's error, which is no missing value", async () => {
    const table = await open(workbook({ One: [...results, ["d", "#DIV/0!", 3]] }));
    expect(await failure(() => gather(table, (batch) => batch.numbers(1)))).toMatch(
      /line 6, column 2 \(p\), is "#DIV\/0!"/,
    );
  });

  test("is refused if it is cut, too large, or another kind of archive", async () => {
    const bytes = Buffer.from(workbook({ One: results }));
    expect(await failure(() => open(bytes.subarray(0, 300)))).toMatch(/^damaged-file/);
    bytes.writeUInt32LE(2 ** 29, bytes.lastIndexOf("PK\x01\x02") + 24);
    expect(await failure(() => open(bytes))).toMatch(/^(limit-exceeded: .*256 MiB|damaged-file)/);
    const vast = workbook({ One: `<row r="1048576">${cell(1, "XFD1048576")}</row>` });
    expect(await failure(() => open(vast))).toMatch(/^limit-exceeded: .*cells/);
    expect(await failure(() => open(zipSync({ "t.csv": strToU8("p\n0.5\n") })))).toMatch(
      /^unsupported-file: .*zip archive/,
    );
  });
});

describe("what the libraries cannot read alone", () => {
  /** A frame of one raw block, with a window of 64 MiB, that may state the size of its content. */
  const farFrame = (size = []) =>
    Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, size.length * 32, 16 << 3, ...size, 0x21, 0, 0, ...Buffer.from("x\n1\n"));

  test("a zstd window above 32 MiB is refused if the content could use it", async () => {
    expect(await rowsOf(await open(farFrame()))).toEqual([["1"]]);
    expect(await failure(() => open(farFrame([1, 0, 0, 2])))).toMatch(/limit-exceeded.*window/);
  });

  test("plain gzip may follow bgzip, whose own end is still checked", async () => {
    const first = bgzf(Buffer.from("x\n1\n"));
    expect(await rowsOf(await open(Buffer.concat([first, BGZF_END, gzipSync("2\n")])))).toEqual([["1"], ["2"]]);
    expect(await failure(() => open(Buffer.concat([first, BGZF_END, first])))).toMatch(/end marker/);
  });

  function book(sheets, calculation = "") {
    const list = (make) => sheets.map(make).join("");
    const types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    const kindOf = ({ rows }) => (rows ? "worksheet" : "chartsheet");
    const files = {
      "xl/workbook.xml": `<workbook xmlns:r="${types}"><sheets>${list(({ state = "visible" }, i) => `<sheet name="s${i}" state="${state}" r:id="r${i}"/>`)}</sheets>${calculation}</workbook>`,
      "xl/_rels/workbook.xml.rels": `<Relationships>${list((own, i) => `<Relationship Id="r${i}" Type="${types}/${kindOf(own)}" Target="${kindOf(own)}s/${i}.xml"/>`)}</Relationships>`,
    };
    for (const [i, own] of sheets.entries()) {
      const rows = (own.rows ?? []).map((cells) => `<row>${cells.map((cell) => `<c>${cell}</c>`).join("")}</row>`);
      files[`xl/${kindOf(own)}s/${i}.xml`] = `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`;
    }
    return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])));
  }

  test("the visible sheet of cells is read, also without the cells' places", async () => {
    const sheets = [
      {},
      { state: "hidden", rows: [["<v>9</v>"]] },
      {
        rows: [
          ["<v>1</v>", "<v>2</v>"],
          ["<v>3</v>", "<v>4</v>"],
        ],
      },
    ];
    expect((await rowsOf(await open(book(sheets)))).join(" ")).toBe("1,2 3,4");
    expect(await rowsOf(await open(book(sheets), { sheet: "s1" }))).toEqual([["9"]]);
  });

  test.each([
    ["<v>0</v>", '<calcPr fullCalcOnLoad="1"/>', "#UNCALCULATED!"],
    ["<v/>", "", "#UNCALCULATED!"],
    ["<v>0</v>", "", "0"],
    ["<v>5</v>", '<calcPr fullCalcOnLoad="1"/>', "5"],
  ])("a formula with %s %s reads as %s", async (value, calculation, cell) => {
    const table = await open(book([{ rows: [["<v>1</v>", `<f>A1*5</f>${value}`]] }], calculation), { header: false });
    expect(await rowsOf(table)).toEqual([["1", cell]]);
    expect(table.warnings.map(({ code }) => code)).toEqual(cell.startsWith("#") ? ["uncalculated-formulas"] : []);
  });
});
