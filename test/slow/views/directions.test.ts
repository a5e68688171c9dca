import { describe, expect, test } from "vitest";
import { decodeReport } from "../../../src/views/run/embed.js";
import { RowTable } from "../../../src/views/run/row-table.js";
import { columnsOf as shownColumns } from "../../../web/result/columns.js";
import { contrastOf } from "../../../web/result/contrast.js";
import { shownRows } from "../../../web/result/source.js";
import { columnsOf, scratchFolder, succeed, tsv } from "../../support/cli.js";

// One table, in the shape of each analysis: 20 of 100 in "low", and 80 of 100 in "high".
const SHARE = { low: 0.2, high: 0.8 };
const odds = (group) => SHARE[group] / (1 - SHARE[group]);
const count = (group) => 100 * SHARE[group];
/** R: fisher.test(matrix(c(80, 20, 20, 80), 2)), to the tolerance of its root finder. */
const R_INTERVAL = { conditional_odds_ratio: 15.70496, odds_ratio_lower: 7.599714, odds_ratio_upper: 34.039852 };

function exact(column, of, against) {
  if (column.startsWith("level")) return SHARE[of];
  if (column === "difference") return SHARE[of] - SHARE[against];
  if (column === "log2_fold_change") return Math.log2(SHARE[of] / SHARE[against]);
  if (column === "odds_ratio") return odds(of) / odds(against);
  const opposite = column.replace(/lower|upper/, (end) => (end === "lower" ? "upper" : "lower"));
  return of === "high" ? R_INTERVAL[column] : 1 / R_INTERVAL[opposite];
}

const calls = (folder, group, name = group) =>
  folder.write(`${name}.cov`, tsv([["chr1", 5, 5, count(group), count(group), 100 - count(group)]]));
const oneRow = (folder, cells) =>
  folder.write(
    "in.tsv",
    tsv([
      ["id", ...Object.keys(cells)],
      ["r", ...Object.values(cells)],
    ]),
  );
const cells = (group, mark = "") => ({ [group + mark]: count(group), [`${group}_rest${mark}`]: 100 - count(group) });
const table = (folder, job, own, ...flags) => [
  job,
  oneRow(folder, own),
  "--columns",
  Object.keys(own).join(),
  ...flags,
];
const pair = (x, y) => ({ [x]: count(x), [y]: count(y) });
const replicates = (folder, ...groups) =>
  groups.flatMap((group) => [1, 2, 3].map((i) => calls(folder, group, group + i)));
const design = (x, y) => ["--design", [x, x, x, y, y, y].join()];
const genes = (folder, x, y) => {
  const steady = Array.from({ length: 3000 }, (_, i) => [`g${i}`, ...Array(6).fill(500)]);
  const changed = ["r", ...[x, x, x, y, y, y].map(count)];
  return folder.write("in.tsv", tsv([["gene", ..."stuvwz"], changed, ...steady]));
};

const RELABEL = ["--method", "relabel", "--alpha", 0.5];

const ROUTES = {
  fisher: (folder, x, y) => table(folder, "fisher", { ...cells(x), ...cells(y) }, "--confidence", 0.95),
  strata: (folder, x, y) => table(folder, "fisher", { ...cells(x), ...cells(y), ...cells(x, 2), ...cells(y, 2) }),
  "versus the rest": (folder, x, y) => [
    "fisher",
    oneRow(folder, pair(x, y)),
    "--versus-rest",
    `${x},${y}`,
    "--totals",
    "100,100",
  ],
  binomial: (folder, x, y) => table(folder, "binomial", pair(x, y)),
  poisson: (folder, x, y) => table(folder, "poisson", pair(x, y)),
  "negative binomial": (folder, x, y) => table(folder, "negative-binomial", pair(x, y), "--size1", 90, "--size2", 90),
  "two methylomes": (folder, x, y) => ["methylation", calls(folder, x), calls(folder, y), "--confidence", 0.95],
  tiles: (folder, x, y) => ["methylation", calls(folder, x), calls(folder, y), "--tiles", 100],
  replicates: (folder, x, y) => ["methylation", ...replicates(folder, x, y), ...design(x, y), "--rho", 0.01],
  "sites in pairs": (folder, x, y) => [
    "methylation",
    ...replicates(folder, x, y),
    ...design(x, y),
    "--strata",
    "a,b,c,a,b,c",
  ],
  "relabelled sites": (folder, x, y) => ["methylation", ...replicates(folder, x, y), ...design(x, y), ...RELABEL],
  "relabelled tiles in pairs": (folder, x, y) => [
    "methylation",
    ...replicates(folder, x, y),
    ...design(x, y),
    "--tiles",
    100,
    "--strata",
    "a,b,c,a,b,c",
    ...RELABEL,
  ],
  "relabelled genes": (folder, x, y) => ["counts", genes(folder, x, y), ...design(x, y), ...RELABEL],
  genes: (folder, x, y) => ["counts", genes(folder, x, y), ...design(x, y), "--dispersion", 0.01],
};

const COLUMNS = {
  Level: "level",
  "Methylation difference": "difference",
  "log₂ fold change": "log2_fold_change",
  "log₂ odds ratio": "odds_ratio",
  "Odds ratio": "odds_ratio",
  "Conditional odds ratio": "conditional_odds_ratio",
  "Odds ratio's lower limit": "odds_ratio_lower",
  "Odds ratio's upper limit": "odds_ratio_upper",
};

const groupOf = (name) => /low|high/.exec(name)?.[0];
const expectNear = (value, known, what) => expect(value / known, what).toBeCloseTo(1, 2);

describe.each(Object.entries(ROUTES))("%s", (name, route) => {
  // Relabelling adds half a read to each count.
  const expected =
    name === "relabelled genes" ? (_, of, against) => Math.log2((count(of) + 0.5) / (count(against) + 0.5)) : exact;

  test.each([
    ["low", "high", "less"],
    ["high", "low", "less"],
    ["low", "high", "greater"],
  ])("%s before %s, alternative %s: files, summary and report point the same way", async (x, y, alternative) => {
    const folder = scratchFolder();
    const words = route(folder, x, y);
    const [json, html] = ["summary.json", "report.html"].map(folder.path);
    const { stdout, stderr } = await succeed(
      words[0],
      "--method",
      "bh",
      ...words.slice(1),
      "--summary",
      json,
      "--report",
      html,
    );
    const output = columnsOf(stdout);
    const { directions } = JSON.parse(folder.read("summary.json"));
    expect(directions.length).toBeGreaterThan(0);
    for (const { column, of, against } of directions) {
      expectNear(Number(output[column][0]), expected(column, groupOf(of), groupOf(against)), column);
      if (against) expect(stderr).toMatch(new RegExp(`Direction: .*${column}.* ${of} against ${against}`));
    }

    const reportOf = () => decodeReport(/id="report-data">([^<]*)</.exec(folder.read("report.html"))[1]);
    const { findings, rows } = reportOf();
    const listed = new RowTable(rows.listed);
    listed.decide(rows.decisions);
    for (const isSwapped of [false, true]) {
      const contrast = contrastOf(findings.effect, isSwapped);
      const [change, ...results] = shownColumns(shownRows(rows, listed), contrast).filter(
        ({ kind, title }) => kind === "change" || (kind === "result" && groupOf(title.replace("lower", ""))),
      );
      expect(change.text(listed.rowOf(0))).toBe(findings.effect.words[groupOf(contrast.baseline) === "low" ? 0 : 1]);
      expect(results.length).toBeGreaterThanOrEqual(directions.length);
      for (const { title, value } of results) {
        const [, label, of, against] = /^(.*?)(?:,| in) (\S+)(?: vs (\S+))?$/.exec(title);
        const known = expected(COLUMNS[label], groupOf(of), groupOf(against));
        expectNear(value(listed.rowOf(0)), label === "log₂ odds ratio" ? Math.log2(known) : known, title);
        if (against) expect(against).toBe(contrast.baseline);
      }
    }

    if (words.includes("relabel")) return;
    const oneSided = await succeed(...words, "--method", "bh", "--alternative", alternative, "--report", html);
    const rises = groupOf(findings.effect.groups[1]) === "high";
    expect(Number(columnsOf(oneSided.stdout).p[0]) < 0.01).toBe((reportOf().findings.tested === "up") === rises);
  });
});

test("the one-sided test of Hardy-Weinberg that finds too few heterozygotes is said to look for them", async () => {
  const folder = scratchFolder();
  const words = table(folder, "hardy-weinberg", { hom1: 40, het: 2, hom2: 40 }, "--alternative", "less");
  const output = columnsOf((await succeed(...words, "--method", "bh", "--report", folder.path("report.html"))).stdout);
  const { findings } = decodeReport(/id="report-data">([^<]*)</.exec(folder.read("report.html"))[1]);
  expect([output.rejected[0], Number(output.inbreeding[0]) > 0, findings.tested]).toEqual(["1", true, "up"]);
});
