import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { fdr, fisherTest, localFdr, versusRest } from "../../../src/index.js";
import {
  columnsOf,
  command,
  scratchFolder,
  simulatedTables,
  succeed,
  summaryOf,
  TABLE_HEADER,
  tablesText,
  tsv,
} from "../../support/cli.js";

const file = (content, name = "input.tsv") => scratchFolder().write(name, content);
const numbers = (cells) => cells.map(Number);
const near = (values) => values.map((value) => expect.closeTo(value, 12));

function apiTests(count) {
  const rows = simulatedTables(count);
  const [a, b, c, d] = [1, 2, 3, 4].map((j) => rows.map((row) => row[j]));
  return fisherTest({ a, b, c, d });
}

describe("fisher", () => {
  const small = tsv([
    ["id", "a", "b", "c", "d"],
    ["x", 5, 0, 0, 5],
    ["y", 3, 1, 1, 3],
    ["gap", 1, "NA", 2, 3],
    ["z", 0, 4, 0, 4],
  ]);

  test("adds the effect size and the results to the input's columns, with NA for a missing row", async () => {
    const { stdout, stderr } = await succeed("fisher", file(small), "--method", "bh");
    const columns = columnsOf(stdout);
    expect(Object.keys(columns).join(" ")).toBe("id a b c d odds_ratio p log10_p p_adjusted rejected");
    expect(columns.odds_ratio).toEqual(["Inf", "9", "NA", "NA"]);
    expect(numbers(columns.p.slice(0, 2))).toEqual(near([2 / 252, 34 / 70]));
    expect(numbers(columns.p_adjusted.slice(0, 2))).toEqual(near([6 / 252, 51 / 70]));
    expect(Number(columns.log10_p[0])).toBeCloseTo(Math.log10(2 / 252), 12);
    expect(stdout.split("\n").slice(3, 5)).toEqual([
      "gap\t1\tNA\t2\t3\tNA\tNA\tNA\tNA\tNA",
      "z\t0\t4\t0\t4\tNA\t1\t0\t1\t0",
    ]);
    expect(columns.rejected).toEqual(["1", "0", "NA", "0"]);
    expect(stderr).toContain("Rows tested: 3 of 4");
  });

  test("filters on a + c, keeps the filtered rows and leaves them out of m", async () => {
    const { m, stdout } = await summaryOf("fisher", file(small), "--min-total", 1, "--max-total", 4);
    expect(m).toBe(1);
    expect(columnsOf(stdout).rejected).toEqual(["NA", "0", "NA", "NA"]);
  });

  test("passes the test's options on", async () => {
    const { stdout } = await succeed("fisher", file(small), "--alternative", "greater", "--mid-p", "--odds-ratio", 2);
    // The weights of a = 0 to 4 are 1, 32, 144, 128 and 16.
    expect(Number(columnsOf(stdout).p[1])).toBeCloseTo((64 + 16) / 321, 12);
  });

  test("prints a p-value below the range of doubles from its logarithm", async () => {
    const { p, log10_p } = columnsOf((await succeed("fisher", file("a,b,c,d\n781,23171,4963,2455001\n"))).stdout);
    expect(p[0]).toMatch(/^8\.08\d*e-611$/);
    expect(Number(log10_p[0])).toBeCloseTo(-610.092569474, 6);
  });

  test("gives the API's results over several batches of a gzipped file, and shows them beside BH's", async () => {
    const tests = apiTests(20_000);
    const expected = fdr(tests);
    const bh = fdr(tests, { method: "bh" }).discoveries;
    const summary = await summaryOf("fisher", file(gzipSync(tablesText(20_000)), "input.tsv.gz"));
    const columns = columnsOf(summary.stdout);
    expect(numbers(columns.p)).toEqual([...tests.p]);
    expect(numbers(columns.p_adjusted)).toEqual([...expected.adjusted]);
    expect(numbers(columns.rejected)).toEqual([...expected.rejected]);
    expect(summary).toMatchObject({ pi0: expected.pi0, threshold: expected.threshold, bhDiscoveries: bh });
    expect(summary.stderr).toContain(`Discoveries: ${expected.discoveries} (plain BH: ${bh})`);
  });

  test("gives the same for a Parquet file as for text", async () => {
    const rows = simulatedTables(300);
    const columnData = TABLE_HEADER.map((name, j) => ({ name, data: rows.map((row) => row[j]) }));
    const parquet = file(new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 100 })), "input.parquet");
    expect((await succeed("fisher", parquet)).stdout).toBe((await succeed("fisher", file(tablesText(300)))).stdout);
  });

  test("takes the rest from all rows, filtered ones too", async () => {
    const [x, y] = [
      [30, 1, 8, 60],
      [5, 0, 9, 70],
    ];
    const input = file(tsv([["x", "y"], ...x.map((count, i) => [count, y[i]])]));
    const { p } = columnsOf((await succeed("fisher", input, "--versus-rest", "x,y", "--min-total", 2)).stdout);
    expect(numbers(p)).toEqual([...fisherTest(versusRest(x, y)).p].with(1, Number.NaN));
  });

  test("gives only the header for a file without rows", async () => {
    const { m, stdout } = await summaryOf("fisher", file("a\tb\tc\td\n"));
    expect([m, stdout]).toEqual([0, "a\tb\tc\td\todds_ratio\tp\tlog10_p\tp_adjusted\trejected\n"]);
  });
});

describe("the procedure's flags", () => {
  test.each([
    ["--alpha 0.1 --epsilon 0.8 --lambda 0.4", { alpha: 0.1, epsilon: 0.8, lambda: 0.4 }],
    ["--lambda bootstrap --seed 3", { lambda: "bootstrap", seed: 3 }],
    ["--method storey --finite-sample --positive", { method: "storey", finiteSample: true, positive: true }],
    ["--method bh --pi0 0.7", { method: "bh", pi0: 0.7 }],
    [
      "--method heyse --pi0 chen-doerge-heyse --lambda 0.3,0.5",
      { method: "heyse", pi0: { method: "chen-doerge-heyse", lambda: [0.3, 0.5] } },
    ],
    [
      "--method weighted --groups 2 --grouping parameter --weights finite-sample",
      { method: "weighted", groups: 2, grouping: "parameter", weights: "finite-sample" },
    ],
    ["--method weighted --large-support 8", { method: "weighted", largeSupport: 8 }],
    ["--method weighted --group-by batch", { method: "weighted", groups: simulatedTables(1000).map((row) => row[5]) }],
    ["--method dbh-up", { method: "dbh-up" }],
    ["--method heyse --in-memory", { method: "heyse" }],
    ["--method bh --pi0 pounds-cheng --one-sided", { method: "bh", pi0: { method: "pounds-cheng", oneSided: true } }],
    ["--no-adjusted", { adjusted: false }],
  ])("%s means what the API's options mean", async (flags, options) => {
    const { pi0, threshold, discoveries, rejected, adjusted } = fdr(apiTests(1000), options);
    const summary = await summaryOf("fisher", file(tablesText(1000)), ...flags.split(" "));
    const columns = columnsOf(summary.stdout);
    expect(summary).toMatchObject({ pi0, threshold, discoveries });
    expect(numbers(columns.rejected)).toEqual([...rejected]);
    expect(numbers(columns.p_adjusted)).toEqual(adjusted ? [...adjusted] : Array(1000).fill(Number.NaN));
  });

  test("--compare lists each method's discoveries, pi0 and guarantee", async () => {
    const { compare, stderr } = await summaryOf("fisher", file(tablesText(1000)), "--compare", "by,heyse");
    expect(compare.map(({ method }) => method)).toEqual(["by", "heyse"]);
    for (const { method, discoveries, guarantee } of compare) {
      expect(discoveries).toBe(fdr(apiTests(1000), { method }).discoveries);
      expect(stderr).toMatch(new RegExp(`${method} +${discoveries} `));
      expect(stderr).toContain(guarantee);
    }
  });

  test("--compare works beside options that only some methods take", async () => {
    const { compare } = await summaryOf("fisher", file(tablesText(200)), "--method", "bh", "--pi0", 0.5, "--compare");
    expect(compare.find(({ method }) => method === "bh").pi0).toBe(0.5);
    expect(compare.map(({ method }) => method)).toContain("dby");
  });

  test("--local-fdr adds a column and changes no other", async () => {
    const input = file(tablesText(9000));
    const { local_fdr, ...others } = columnsOf((await succeed("fisher", input, "--local-fdr")).stdout);
    expect(numbers(local_fdr)).toEqual([...localFdr(apiTests(9000)).lfdr]);
    expect(others).toEqual(columnsOf((await succeed("fisher", input)).stdout));
  });
});

describe("binomial", () => {
  const input = () => file("gene;wild;mutant\nup;1;8\nnone;0;0\ndown;4;0\n", "input.csv");

  test("tests the first count against the sum, and gives the second over the first", async () => {
    const columns = columnsOf((await succeed("binomial", input())).stdout);
    expect(numbers(columns.p)).toEqual(near([20 / 512, 1, 1 / 8]));
    expect(columns.log2_fold_change).toEqual(["3", "NA", "-Inf"]);
  });

  test("measures the fold change against the null share", async () => {
    const columns = columnsOf((await succeed("binomial", input(), "--columns", "3,2", "--probability", 0.8)).stdout);
    expect(Number(columns.log2_fold_change[0])).toBeCloseTo(-1, 12);
  });
});

describe("adjust", () => {
  const input = () => file("name\tp\nw\t0.01\nx\t0.04\ny\t0.03\nz\t0.5\n");

  test("adds only the adjusted values and the decisions", async () => {
    const columns = columnsOf((await succeed("adjust", input(), "--method", "bh")).stdout);
    expect(Object.keys(columns)).toEqual(["name", "p", "p_adjusted", "rejected"]);
    expect(numbers(columns.p_adjusted)).toEqual(near([0.04, 0.16 / 3, 0.16 / 3, 0.5]));
  });

  test("reads -log10 p on request", async () => {
    const { stdout } = await succeed(
      "adjust",
      file("score\n3\n0\n"),
      "--column",
      "score",
      "--scale",
      "-log10",
      "--method",
      "bh",
    );
    expect(numbers(columnsOf(stdout).p_adjusted)).toEqual(near([0.002, 1]));
  });

  test("gives critical values and the FDR at chosen thresholds", async () => {
    const folder = scratchFolder();
    const flags = ["--method", "bh", "--fdr-at", "0.03", "--critical-values", folder.path("critical.tsv")];
    const { fdrAt } = await summaryOf("adjust", input(), ...flags);
    expect(fdrAt).toMatchObject([{ threshold: 0.03, discoveries: 2, fdr: expect.closeTo(0.06, 12) }]);
    expect(numbers(columnsOf(folder.read("critical.tsv")).critical_value)).toEqual(near([0.0125, 0.025, 0.0375, 0.05]));
  });
});

describe("bad data", () => {
  const withLastRow = (row) => file(tsv([TABLE_HEADER, ...simulatedTables(9000), ["bad", ...row, "batch0"]]));

  test.each([
    ["a negative count", [1, -2, 3, 4], [], /input\.tsv, line 9002.*\(b\).*-2/],
    ["a bad count in a filtered row", [1, 2.5, 3, 4], ["--min-total", 10], /input\.tsv, line 9002.*\(b\).*2\.5/],
    ["a table past the limit", [1, 2 ** 41, 3, 4], [], /input\.tsv, line 9002.*2199023255552/],
    ["the same among held rows", [1, 2 ** 41, 3, 4], ["--local-fdr"], /input\.tsv, line 9002.*2199023255552/],
  ])("%s gives status 1, its place and no output", async (_, row, flags, message) => {
    const result = await command("fisher", withLastRow(row), ...flags);
    expect(result).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
  });

  test("a missing file, a folder and a cut gzip file are named", async () => {
    const folder = scratchFolder();
    const cut = folder.write("cut.tsv.gz", gzipSync(tablesText(2000)).subarray(0, -20));
    for (const path of [folder.path("absent.tsv"), folder.root, cut]) {
      expect(await command("fisher", path)).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(path) });
    }
  });

  test("a file's text cannot steer the terminal", async () => {
    const { stderr } = await succeed("binomial", file("x\x1b[2J\ty\n1\t2\n"));
    expect(stderr).toContain("[2J");
    expect(stderr).not.toContain("\x1b");
  });
});
