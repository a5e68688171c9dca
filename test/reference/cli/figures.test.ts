import { describe, expect, test } from "vitest";
import { columnsOf, command, scratchFolder, shell, summaryOf } from "../../support/cli.js";
import { sharedColumns, sharedPath } from "../../support/shared.js";

const data = (name) => sharedPath(`data/${name}`);
const format = (name) => sharedPath(`formats/${name}`);
const found = ({ compare }) => Object.fromEntries(compare.map(({ method, discoveries }) => [method, discoveries]));
const ones = (cells) => cells.filter((cell) => cell === "1").length;

describe("Arabidopsis methylation, totals 1 to 100", () => {
  const args = [
    "binomial",
    data("arabidopsis-methylation.tsv"),
    ..."--columns col0,met13 --min-total 1 --max-total 100 --epsilon 0.8".split(" "),
  ];

  test("the built command finds 2604 rows where BH finds 2090", () => {
    const folder = scratchFolder();
    const { status, stderr } = shell(`cli ${args.map((arg) => `'${arg}'`).join(" ")} > out.tsv`, folder.root);
    expect(status).toBe(0);
    expect(stderr).toContain("Discoveries: 2604 (plain BH: 2090)");
    const { rejected } = columnsOf(folder.read("out.tsv"));
    expect([rejected.length, rejected.filter((cell) => cell !== "NA").length, ones(rejected)]).toEqual([
      22_265, 7421, 2604,
    ]);
  });

  test("--compare gives the other methods' figures", async () => {
    const summary = await summaryOf(...args, "--groups", 8, "--compare");
    expect(summary.pi0).toBeCloseTo(0.4309717, 7);
    expect(found(summary)).toMatchObject({ bh: 2090, storey: 2360, "chen-doerge": 2604, heyse: 2384, weighted: 2869 });
  });
});

test.each([
  ["all", [], 347_269, { bh: 6549, "chen-doerge": 6635, heyse: 10_316 }],
  ["CG", ["--context", "CG"], 48_426, { bh: 6247, "chen-doerge": 6357, heyse: 7275 }],
])("the cytosine reports give their figures on %s sites", async (_, flags, m, figures) => {
  const folder = scratchFolder();
  const files = [data("wild-type.CX_report.txt.gz"), data("met1-3.CX_report.txt.gz")];
  const summary = await summaryOf(
    "methylation",
    ...files,
    ...flags,
    "--compare",
    "bh,chen-doerge,heyse",
    "--bed",
    folder.path("hits.bed"),
  );
  const { rejected } = columnsOf(summary.stdout);
  expect(found(summary)).toEqual(figures);
  expect([summary.m, rejected.length, ones(rejected)]).toEqual([m, m, figures["chen-doerge"]]);
  expect(folder.read("hits.bed").trimEnd().split("\n")).toHaveLength(figures["chen-doerge"]);
});

test("airway's genes against the rest agree with R", async () => {
  const { m, stdout } = await summaryOf("fisher", data("airway.tsv"), "--versus-rest", "treated,untreated");
  const { gene, p } = columnsOf(stdout);
  expect(m).toBe(63_677);
  // fisher.test in R 4.2.2
  const expected = {
    ENSG00000000003: 3.09404879050936e-29,
    ENSG00000000419: 0.00538158852378737,
    ENSG00000000457: 0.554570914722343,
    ENSG00000000971: 9.26128034422248e-200,
  };
  for (const [name, value] of Object.entries(expected)) expect(Number(p[gene.indexOf(name)]) / value).toBeCloseTo(1, 8);
});

test("the HIV and amnesia tables give their figures", async () => {
  expect(found(await summaryOf("fisher", data("hiv.tsv"), "--compare"))).toMatchObject({
    bh: 12,
    gilbert: 15,
    dby: 15,
    heyse: 20,
    "adbh-up": 20,
  });
  const amnesia = await summaryOf("fisher", data("amnesia.tsv"), "--alternative", "greater", "--compare");
  expect(found(amnesia)).toMatchObject({ bh: 24, dby: 21, dbr: 27, "dbh-down": 27 });
});

test("Hedenfalk's p-values get R's adjusted values and qvalue's discoveries", async () => {
  const { stdout } = await summaryOf("adjust", data("hedenfalk.tsv"), "--method", "bh");
  const expected = Array.from(sharedColumns("reference/hedenfalk.tsv.gz").bh, (value) => expect.closeTo(value, 9));
  expect(columnsOf(stdout).p_adjusted.map(Number)).toEqual(expected);
  expect(
    (await summaryOf("adjust", data("hedenfalk.tsv"), "--method", "storey", "--lambda", "smoother")).discoveries,
  ).toBe(162);
});

test("the 17,400 Arabidopsis genes get edgeR's factors and discoveries", async () => {
  const flags = "--design mock,mock,mock,hrcc,hrcc,hrcc --min-group-total 1 --max-total 500".split(" ");
  const { m, samples, bhDiscoveries } = await summaryOf("counts", data("arabidopsis-expression.tsv"), ...flags);
  const factors = [1.0344652, 1.0392468, 0.9784766, 1.0092891, 0.9821479, 0.9590085];
  expect(m).toBe(17_400);
  expect(samples.map(({ normFactor }) => normFactor)).toEqual(factors.map((factor) => expect.closeTo(factor, 6)));
  expect(Math.abs(bhDiscoveries - 87)).toBeLessThanOrEqual(3);
});

test.each([
  "binomial asereadcounter.table",
  "adjust plink.assoc",
  "adjust plink2.glm.linear",
  "methylation test1.myCpG.txt control1.myCpG.txt",
  "methylation sample.bismark.cov.gz sample.bismark.cov.gz",
  "methylation methyldackel.bedGraph methyldackel.bedGraph",
  "methylation modkit.bed.gz modkit.bed.gz --mod-code C",
  "counts A1A.ReadsPerGene.out.tab A1B.ReadsPerGene.out.tab V1A.ReadsPerGene.out.tab V1B.ReadsPerGene.out.tab --design A,A,V,V --strand reverse",
])("`%s` needs no help with the layout", async (line) => {
  const { m, stdout } = await summaryOf(...line.split(" ").map((word) => (word.includes(".") ? format(word) : word)));
  expect(m).toBeGreaterThan(0);
  expect(columnsOf(stdout).rejected.filter((cell) => cell !== "NA")).toHaveLength(m);
});

test("a bedGraph of fractions is refused with the reason", async () => {
  const path = format("methyldackel-fraction.bedGraph");
  expect(await command("methylation", path, path)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/counts/),
  });
});
