import { readFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { openTable, sourceFromBytes } from "../../../src/io/index.js";
import { columnsOf, command, scratchFolder, succeed, tablesText, tsv } from "../../support/cli.js";

/** What DuckDB makes of a file: each column's type and values. */
async function readBack(path) {
  const connection = await (await DuckDBInstance.create()).connect();
  const result = await connection.runAndReadAll("SELECT * FROM read_parquet($path)", { path });
  const types = Object.fromEntries(result.columnNames().map((name, j) => [name, String(result.columnType(j))]));
  return { types, columns: result.getColumnsObjectJS() };
}

async function toParquet(job, content, ...flags) {
  const folder = scratchFolder();
  await succeed(job, folder.write("in.tsv", content), "-o", folder.path("out.parquet"), ...flags);
  return readBack(folder.path("out.parquet"));
}

test("DuckDB reads the values of the text output from a file of several row groups, on any threads", async () => {
  const folder = scratchFolder();
  const input = folder.write("in.tsv", tablesText(40_000));
  const text = columnsOf((await succeed("fisher", input)).stdout);
  for (const threads of [1, 2])
    await succeed("fisher", input, "--threads", threads, "-o", folder.path(`${threads}.parquet`));
  expect(readFileSync(folder.path("1.parquet")).equals(readFileSync(folder.path("2.parquet")))).toBe(true);
  const { types, columns } = await readBack(folder.path("2.parquet"));
  expect(Object.keys(types)).toEqual(Object.keys(text));
  expect(types).toMatchObject({ id: "VARCHAR", a: "INTEGER", batch: "VARCHAR", p: "DOUBLE", rejected: "BOOLEAN" });
  const spelled = (value) =>
    String(typeof value === "boolean" ? Number(value) : (value ?? "NA")).replace("Infinity", "Inf");
  for (const name of Object.keys(text)) expect(columns[name].map(spelled).join()).toBe(text[name].join());
});

test("a column is numeric only if every row of the file is, and no number loses text", async () => {
  const rows = Array.from({ length: 9000 }, (_, i) => [1, i + 1, 0.5, 7, 7, 7, 7, 7, "NA", 7]);
  rows.push([2, 3e9, "NA", "007", "12345678901234567890", "1e-400", "seven", 7.5, "NA", 8]);
  const header = ["chr", "pos", "p", "code", "long", "tiny", "word", "score", "none", "score"];
  const { types, columns } = await toParquet("adjust", tsv([header, ...rows]), "--method", "bh");
  expect(Object.values(types).join(" ")).toBe(
    "VARCHAR BIGINT DOUBLE VARCHAR VARCHAR VARCHAR VARCHAR DOUBLE VARCHAR INTEGER DOUBLE BOOLEAN",
  );
  expect(Object.values(columns).map((values) => values.at(-1))).toEqual([
    "2",
    3000000000n,
    null,
    "007",
    "12345678901234567890",
    "1e-400",
    "seven",
    7.5,
    "NA",
    8,
    null,
    null,
  ]);
});

test("a p-value that underflows is not 0, and keeps its logarithm", async () => {
  const { columns } = await toParquet("binomial", "x\ty\n0\t2000\n5\t5\n", "--method", "bh");
  expect(columns.p[0]).toBeGreaterThan(0);
  expect(columns.p_adjusted[0]).toBeGreaterThan(0);
  expect(columns.log10_p[0]).toBeCloseTo(-1999 * Math.log10(2), 9);
});

test("the discoveries alone can be written, even if there are none", async () => {
  const flags = ["--method", "bh", "--only-discoveries"];
  expect((await toParquet("adjust", "gene\tp\nA\t0.9\nB\t0.001\n", ...flags)).columns.gene).toEqual(["B"]);
  const { types, columns } = await toParquet("adjust", "gene\tp\nA\t0.9\n", ...flags);
  expect([Object.keys(types), columns.gene ?? []]).toEqual([["gene", "p", "p_adjusted", "rejected"], []]);
});

test("joined sites are written, and the command reads its own Parquet", async () => {
  const folder = scratchFolder();
  const first = folder.write("a.cov", "1\t10\t10\t90\t18\t2\n");
  const second = folder.write("b.cov", "1\t10\t10\t15\t3\t17\n");
  await succeed("methylation", first, second, "-o", folder.path("sites.parquet"));
  const { columns } = await readBack(folder.path("sites.parquet"));
  expect(columns).toMatchObject({ chr: ["1"], position: [10], strand: ["."], methylated_1: [18], rejected: [true] });
  const again = columnsOf((await succeed("adjust", folder.path("sites.parquet"), "--column", "p")).stdout);
  expect(Number(again.p[0])).toBeCloseTo(3.358e-6, 9);
});

test.each([
  ["fisher", "absent.tsv", "-o", "out.parquet", "--digits", 3],
  ["fisher", "absent.tsv", "-o", "out.parquet.gz"],
  ["fisher", "absent.tsv", "-o", "out.xlsx"],
  ["fisher", "absent.tsv", "-o", "out.tsv.zst"],
  ["fisher", "absent.tsv", "--summary", "out.parquet"],
  ["simulate", "shallow", "-o", "out.parquet"],
])("no output is written in another format than its name says: %s %s %s %s", async (...args) => {
  expect(await command(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/Parquet|Cannot write/) });
});

async function sql(query) {
  return (await (await (await DuckDBInstance.create()).connect()).runAndReadAll(query)).getRowsJson();
}

const TYPED = `SELECT i % 9 x, (i * i % 7)::INTEGER y, 'row ' || i id, if(i % 5 = 0, NULL, ['NA', 'é"', '', '007'][1 + i % 4]) word,
  if(i % 3 = 0, NULL, 'n' || i) note, if(i % 7 = 0, NULL, i % 2 = 0) flag, if(i % 11 = 0, NULL, i / 7) ratio, (i % 4)::DOUBLE whole,
  if(i % 13 = 0, NULL, if(i % 9001 = 5, 9007199254740993, -i)) big, if(i % 6 = 0, NULL, DATE '1969-12-25' + (i % 999)::INTEGER) "day",
  NULL::DOUBLE "nothing", NULL::VARCHAR silence, 'inf'::DOUBLE endless FROM range(20000) t(i)`;

test.each(["COMPRESSION snappy", "COMPRESSION lz4, ROW_GROUP_SIZE 3000", "COMPRESSION zstd, PARQUET_VERSION v2"])(
  "a Parquet input with %s keeps its values, types and nulls",
  async (options) => {
    const folder = scratchFolder();
    const [input, output] = [folder.path("in.parquet"), folder.path("out.parquet")];
    await sql(`COPY (${TYPED}) TO '${input}' (${options})`);
    await succeed("binomial", input, "--columns", "x,y", "-o", output);
    const [before, after] = [await readBack(input), await readBack(output)];
    expect(after.types).toMatchObject(before.types);
    for (const [name, values] of Object.entries(before.columns))
      expect([name, values.findIndex((value, i) => String(value) !== String(after.columns[name][i]))]).toEqual([
        name,
        -1,
      ]);
    // DuckDB passes over row groups by their statistics.
    const counted = (path) =>
      sql(`SELECT count(*) FROM '${path}' WHERE word = 'é"' AND big < -19000 AND ratio > 2800 AND y >= 4`);
    expect(await counted(output)).toEqual(await counted(input));
  },
);

test("pages of the second version are read across their borders", async () => {
  const data = Array.from({ length: 20_000 }, (_, i) => (i % 7 === 0 ? null : i));
  const columnData = [
    { name: "x", type: "INT32", data },
    { name: "few", type: "DOUBLE", data: data.map((value) => value && value % 5) },
    { name: "id", type: "STRING", data: data.map((value) => value && `g${value}`) },
    { name: "always", type: "STRING", nullable: false, data: data.map((value) => `k${value % 3}`) },
  ];
  const table = await openTable(sourceFromBytes(new Uint8Array(parquetWriteBuffer({ columnData, pageSize: 3000 }))));
  const rows = [];
  for await (const batch of table.batches())
    for (let row = 0; row < batch.length; row++) rows.push(batch.cells(row).join());
  expect(rows.join("\n")).toBe(
    data.map((_, i) => columnData.map((column) => column.data[i] ?? "NA").join()).join("\n"),
  );
});

test("a damaged page gives a table or an error with a code", async () => {
  const folder = scratchFolder();
  await sql(
    `COPY (SELECT x, id, word, ratio FROM (${TYPED}) LIMIT 60) TO '${folder.path("in.parquet")}' (COMPRESSION uncompressed)`,
  );
  const whole = readFileSync(folder.path("in.parquet"));
  const codes = new Set();
  for (let at = 5; at < whole.length - 8 - whole.readUInt32LE(whole.length - 8); at += 3) {
    const bytes = Uint8Array.from(whole, (byte, i) => (i === at ? byte ^ 0xff : byte));
    codes.add(
      await openTable(sourceFromBytes(bytes)).then(
        () => "read",
        (error) => error.code,
      ),
    );
  }
  expect([...codes].sort()).toEqual(["damaged-file", "read"]);
});

test("a huge row group is read by pages, or refused from the footer", async () => {
  const folder = scratchFolder();
  const opened = async (value) => {
    await sql(
      `COPY (SELECT ${value} x FROM range(17000000)) TO '${folder.path("in.parquet")}' (ROW_GROUP_SIZE 20000000)`,
    );
    return openTable(sourceFromBytes(readFileSync(folder.path("in.parquet"))));
  };
  expect((await opened("7")).preview[0]).toEqual(["7"]);
  await expect(opened("true")).rejects.toThrow(/row group too large/);
});

test("names that differ only in case are told apart", async () => {
  const { types } = await toParquet("binomial", "x\ty\tP\tX\n1\t2\t0.5\t3\n", "--columns", "1,2");
  expect(Object.keys(types).slice(0, 4)).toEqual(["x", "y", "P_input", "X_again"]);
});

test("shards get one schema", async () => {
  const folder = scratchFolder();
  const shards = ["1\t0\tNA", "1e-400\t0.25\t3"].map((row, i) => folder.write(`${i}.tsv`, `p\tmaf\tnote\n${row}\n`));
  for (const shard of shards) await succeed("tally", "adjust", shard, "-o", `${shard}.tally`);
  await succeed("fit", ...shards.map((shard) => `${shard}.tally`), "-o", folder.path("model"));
  for (const shard of shards)
    await succeed("annotate", shard, "--model", folder.path("model"), "-o", `${shard}.parquet`);
  const [first, second] = await Promise.all(shards.map((shard) => readBack(`${shard}.parquet`)));
  expect(first.types).toEqual(second.types);
  expect(second.columns).toMatchObject({ p: [Number.MIN_VALUE], maf: ["0.25"] });
});
