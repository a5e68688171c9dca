import { expect, test } from "vitest";
import { decodeReport } from "../../../src/views/run/embed.js";
import { columnsOf, command, scratchFolder, succeed, tablesText, tsv } from "../../support/cli.js";

async function reportOf(job, text, ...flags) {
  const folder = scratchFolder();
  const { stdout } = await succeed(job, folder.write("in.tsv", text), ...flags, "--report", folder.path("report.html"));
  const [, data] = /id="report-data">([^<]*)<\/script>/.exec(folder.read("report.html"));
  return { ...decodeReport(data), output: columnsOf(stdout) };
}

test.each([
  [["--alpha", 1e-10]],
  [["--alpha", 1e-10, "--in-memory"]],
  [["--alpha", 1e-10, "--method", "weighted", "--min-total", 20]],
  [["--alpha", 1e-10, "--method", "weighted", "--group-by", "batch"]],
])("the top rows and the volcano agree with the output of %j", async (flags) => {
  const { views, account, output } = await reportOf("fisher", tablesText(10_000), ...flags);
  const tested = [...output.id.keys()].filter((i) => output.p[i] !== "NA");
  const top = tested.sort((i, j) => output.log10_p[i] - output.log10_p[j]).slice(0, 100);
  expect(views.top.rows.map(({ cells, rejected }) => [cells[0], rejected])).toEqual(
    top.map((i) => [output.id[i], output.rejected[i] === "1"]),
  );
  expect(new Set(views.top.rows.map(({ rejected }) => rejected)).size).toBe(2);
  expect(views.top.rows[0].cells[2] / output.p_adjusted[top[0]]).toBeCloseTo(1, 2);

  const { rows, rejected, y } = views.volcano;
  expect(rows.reduce((sum, count) => sum + count)).toBe(tested.filter((i) => output.odds_ratio[i] !== "NA").length);
  expect(Math.max(...y)).toBeCloseTo(-output.log10_p[top[0]], 4);
  expect(rejected[y.indexOf(Math.max(...y))]).toBe(Number(output.rejected[top[0]]));
  expect(views.histogram.observed.reduce((sum, count) => sum + count)).toBe(account.summary.m);
});

test("names with markup, infinities and p-values beyond the doubles survive in the report", async () => {
  const name = "</script><!--$&";
  const { views } = await reportOf(
    "adjust",
    tsv([
      ["id", "chr", "pos", "p"],
      [name, 1, 10, "2.5e-400"],
      ["zero", 1, 900, 0],
    ]),
  );
  expect(views.top.rows.map(({ cells }) => [cells[0], cells[3]])).toEqual([
    ["zero", "0"],
    [name, "2.5e-400"],
  ]);
  expect([...views.manhattan.y]).toEqual([expect.closeTo(399.602, 3), Infinity]);
});

test("a position that is no number costs the Manhattan plot and nothing else", async () => {
  const rows = Array.from({ length: 1500 }, (_, i) => [1, i < 1499 ? i : "unplaced", i / 1500]);
  const { views } = await reportOf("adjust", tsv([["chr", "pos", "p"], ...rows]));
  expect(views.manhattan).toBeUndefined();
  expect(views.unplaced).toContain("line 1501");
  expect(views.top.rows).toHaveLength(100);
});

test("a run that fails writes no report", async () => {
  const folder = scratchFolder();
  const { status } = await command(
    "adjust",
    folder.write("in.tsv", "p\n0.1\n7\n"),
    "--column",
    "p",
    "--report",
    folder.path("report.html"),
  );
  expect([status, folder.list()]).toEqual([1, ["in.tsv"]]);
});
