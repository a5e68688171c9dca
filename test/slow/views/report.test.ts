import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { decodeReport } from "../../../src/views/run/embed.js";
import { RowTable } from "../../../src/views/run/row-table.js";
import { CHANGES } from "../../../src/views/run/types.js";
import { columnsOf, command, scratchFolder, succeed, tablesText, tsv } from "../../support/cli.js";

const ALL = { search: "", changes: 15, sort: "p", isDescending: false, start: 0, count: Infinity } as const;

async function reportOf(job, text, ...flags) {
  const folder = scratchFolder();
  const { stdout } = await succeed(job, folder.write("in.tsv", text), ...flags, "--report", folder.path("report.html"));
  const [, data] = /id="report-data">([^<]*)<\/script>/.exec(folder.read("report.html"));
  const report = decodeReport(data);
  const table = new RowTable(report.rows.listed);
  table.decide(report.rows.decisions);
  return { ...report, table, output: columnsOf(stdout) };
}

test.each([
  [["--alpha", 1e-10]],
  [["--alpha", 1e-10, "--in-memory"]],
  [["--alpha", 1e-10, "--method", "weighted", "--min-total", 20]],
  [["--alpha", 1e-10, "--method", "weighted", "--group-by", "batch"]],
])("the table, the directions and the volcano agree with the output of %j", async (flags) => {
  const { rows, table, findings, diagnostics, output } = await reportOf("fisher", tablesText(5000), ...flags);
  const changeOf = (i) =>
    output.rejected[i] !== "1" ? CHANGES.none : output.odds_ratio[i] < 1 ? CHANGES.down : CHANGES.up;
  const changes = output.id.map((_, i) => changeOf(i));
  const listed = table.find({ ...ALL, sort: "row" }).rows;
  expect(listed.map(({ cells, change }) => [cells[0], change])).toEqual(output.id.map((id, i) => [id, changes[i]]));
  expect(listed.map(({ adjusted }) => adjusted)).toEqual(output.p_adjusted.map(Number));
  const count = (change) => changes.filter((own) => own === change).length;
  expect(rows.directions).toEqual({ up: count(CHANGES.up), down: count(CHANGES.down) });
  expect(new Set(changes).size).toBe(3);
  expect(findings.effect.groups).toEqual(["c/d", "a/b"]);

  const tested = [...output.id.keys()].filter((i) => output.p[i] !== "NA");
  const { volcano } = rows.plots;
  expect(volcano.rows.reduce((sum, own) => sum + own)).toBe(tested.filter((i) => output.odds_ratio[i] !== "NA").length);
  expect(Math.max(...volcano.y)).toBeCloseTo(-Math.min(...tested.map((i) => output.log10_p[i])), 8);
  expect([...table.changesOf(volcano.row)]).toEqual(Array.from(volcano.row, changeOf));
  expect(diagnostics.histogram.observed.reduce((sum, own) => sum + own)).toBe(findings.summary.m);
});

test.each([
  ["every discovery", 50, 2400],
  ["the 100,000 strongest discoveries", 1.1, 100_000],
])("the report of a long input lists %s", async (_, step, listed) => {
  const isSmall = (i) => Math.floor(i / step) > Math.floor((i - 1) / step);
  const p = Array.from({ length: 120_000 }, (_, i) => (isSmall(i) ? (((i * 7919) % 120_011) + 1) * 1e-12 : 0.9));
  const { table, rows } = await reportOf(
    "adjust",
    tsv([["id", "p"], ...p.map((own, i) => [`r${i}`, own])]),
    "--method",
    "bh",
  );
  const strongest = [...p.keys()].sort((i, j) => p[i] - p[j]).slice(0, listed);
  expect(rows.listed.logP).toHaveLength(listed);
  expect(table.discoveries).toBe(listed);
  expect(
    table
      .find(ALL)
      .rows.map(({ row, cells }) => `${row} ${cells[0]}`)
      .join(),
  ).toBe(strongest.map((i) => `${i} r${i}`).join());
});

test("of more discoveries than a report lists, counted tables give the strongest too", async () => {
  const tables = Array.from({ length: 130_000 }, (_, i) => [10 + (i % 37), i % 3, i % 2, 10 + (i % 41)]);
  const { table, output } = await reportOf("fisher", tsv([["a", "b", "c", "d"], ...tables]), "--method", "bh");
  const listed = new Set(table.find(ALL).rows.map(({ row }) => row));
  const strongest = [...tables.keys()].sort((i, j) => output.log10_p[i] - output.log10_p[j]).slice(0, 100_000);
  expect(strongest.filter((row) => !listed.has(row))).toEqual([]);
  expect(listed.size).toBeLessThan(110_000);
});

test("a long input gives the same views on any number of threads", async () => {
  const sites = Array.from({ length: 400_000 }, (_, i) => {
    const counts = [3, 5, 7, 11].map((step) => ((i * step * 7919) % 100_003) % (i % 9 ? 12 : 90));
    return [`chr${Math.floor(i / 50_000)}`, 37 * (i % 50_000), ...counts];
  });
  const text = tsv([["chr", "pos", "a", "b", "c", "d"], ...sites]);
  const [one, three] = [await reportOf("fisher", text, "--threads", 1), await reportOf("fisher", text, "--threads", 3)];
  expect(isDeepStrictEqual(three.rows, one.rows)).toBe(true);
  expect(three.table.discoveries).toBe(three.findings.summary.discoveries);
  const { genome } = three.rows.plots;
  expect(genome.rows.reduce((sum, own) => sum + own)).toBe(sites.length);
  for (const row of genome.row) expect(three.table.rowOf(row).cells.slice(0, 6).join()).toBe(sites[row].join());
});

test("a region's locus has each sample's reads at its sites and in its flanks, and a long one an even share", async () => {
  const folder = scratchFolder();
  const readsOf = (sample, position) => [(position * (sample + 2)) % 11, 1 + ((position + sample) % 7)];
  const sites = ["chr1", "chr2"].flatMap((name) => Array.from({ length: 6000 }, (_, i) => [name, 10 * i + 1]));
  const files = [0, 1, 2, 3].map((sample) =>
    folder.write(
      `s${sample}.cov`,
      tsv(
        sites.map(([name, at]) => {
          const [methylated, unmethylated] = readsOf(sample, at);
          return [name, at, at, (100 * methylated) / (methylated + unmethylated), methylated, unmethylated];
        }),
      ),
    ),
  );
  const regions = folder.write(
    "regions.bed",
    tsv([
      ["chr1", 40_900, 41_000],
      ["2", 10_000, 30_000],
    ]),
  );
  const genes = folder.write(
    "genes.bed",
    tsv([
      ["chr1", 41_100, 42_000, "near", 0, "+"],
      ["chr1", 0, 100, "far", 0, "+"],
    ]),
  );
  const flags = ["--design", "a,b,a,b", "--regions", regions, "--genes", genes, "--method", "relabel"];
  await succeed("methylation", ...files, ...flags, "--report", folder.path("report.html"));
  const { loci, findings } = decodeReport(/id="report-data">([^<]*)</.exec(folder.read("report.html"))[1]);
  const [short, long] = loci.toSorted((first, second) => first.row - second.row);
  expect([...short.positions]).toEqual(Array.from({ length: 50 }, (_, i) => 40_701 + 10 * i));
  expect(short.genes.map(({ name }) => name)).toEqual(["near"]);
  expect([...long.positions]).toEqual(Array.from({ length: 250 }, (_, i) => 1 + 160 * i));
  expect(findings.samples.map(({ group }) => group)).toEqual([0, 1, 0, 1]);
  for (const { positions, reads } of loci)
    expect([...reads]).toEqual([...positions].flatMap((at) => [0, 1, 2, 3].flatMap((sample) => readsOf(sample, at))));
});

test("names with markup, infinities and p-values beyond the doubles survive in the report", async () => {
  const name = "</script><!--$&";
  const { rows, table } = await reportOf(
    "adjust",
    tsv([
      ["id", "chr", "pos", "p"],
      [name, 1, 10, "2.5e-400"],
      ["zero", 1, 900, 0],
    ]),
  );
  expect(table.find(ALL).rows.map(({ cells }) => cells[0])).toEqual(["zero", name]);
  expect([...rows.plots.genome.y]).toEqual([expect.closeTo(399.602, 3), Infinity]);
});

test("a position that is no number costs the genome plot and nothing else", async () => {
  const sites = Array.from({ length: 1500 }, (_, i) => [1, i < 1499 ? i : "unplaced", i / 1500]);
  const { rows, table } = await reportOf("adjust", tsv([["chr", "pos", "p"], ...sites]));
  expect(rows.plots.genome).toBeUndefined();
  expect(rows.plots.unplaced).toContain("row 1500 is no number: unplaced");
  expect(table.find(ALL).found).toBe(1500);
});

const SIZES = ["--size1", 3, "--size2", 3];

test.each([
  ["hardy-weinberg", "SNP TEST GENO O(HET)\nrs1 ALL 30/0/30 0\nrs2 ALL 0/60/0 1\nrs3 ALL 20/1/40 0\n", [], undefined],
  ["binomial", "id x y\nr1 0 40\nr2 40 0\nr3 1 50\n", ["--columns", "x,y"], ["x", "y"]],
  ["poisson", "id x mean\nr1 40 2.5\nr2 0 40.5\nr3 50 2.5\n", [], ["mean", "x"]],
  ["negative-binomial", "id x1 x2\nr1 0 900\nr2 900 0\nr3 1 900\n", SIZES, ["x1", "x2"]],
])("the report of %s has two rows up and one down", async (job, text, flags, groups) => {
  const { rows, findings } = await reportOf(job, text, ...flags, "--method", "bh");
  expect([rows.directions, findings.effect.groups]).toEqual([{ up: 2, down: 1 }, groups]);
  expect(rows.plots.ma?.row.length).toBe(groups && 3);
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
