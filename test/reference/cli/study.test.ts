import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder, succeed, summaryOf, tsv } from "../../support/cli.js";
import { sharedPath, sharedRows } from "../../support/shared.js";

async function study(rows, ...flags) {
  const folder = scratchFolder();
  const sheet = typeof rows === "string" ? rows : folder.write("sheet.tsv", tsv(rows));
  await succeed("study", sheet, "-o", folder.path("out"), ...flags);
  return (file = "summary.json") => (file.endsWith(".json") ? JSON.parse : String)(folder.read(`out/${file}`));
}

/** Each sample's name, its file, and the words of its name. */
const filesOf = (prefix) =>
  readdirSync(sharedPath("data/replicates"))
    .filter((file) => file.startsWith(prefix))
    .map((file) => [
      file.split(".")[0],
      sharedPath(`data/replicates/${file}`),
      ...file.split(".")[0].split("-").slice(1),
    ]);

const outliers = ({ sampleChecks }) =>
  sampleChecks.samples.filter(({ isOutlier }) => isOutlier).map(({ name }) => name);

// The bounds are the least counts of a separate program of the definition, over its seeds.
test("RRBS by cell type within disease: sample 15 stands out", async () => {
  const rows = [["sample", "file", "id", "disease", "cell"], ...filesOf("rrbs")];
  const summary = (await study(rows, "--by", "cell", "--baseline", "rN", "--within", "disease"))();
  expect(outliers(summary)).toEqual(["rrbs-15-HC-aN"]);
  expect(summary.sites.discoveries).toBeGreaterThanOrEqual(10);
  expect(summary.regions.discoveries).toBeGreaterThanOrEqual(57);
});

test("leukaemia: no sample stands out on the sites that it shares", async () => {
  const summary = (await study([["sample", "file", "group", "id"], ...filesOf("leukaemia")]))();
  expect([summary.baseline, outliers(summary)]).toEqual(["control", []]);
  expect(summary.sites.discoveries).toBeGreaterThanOrEqual(150);
});

test("airway in pairs: dexamethasone raises FKBP5", async () => {
  const names = [8, 9, 12, 13, 16, 17, 20, 21].map((run) => `SRR${1039500 + run}`);
  const rows = [["sample", "dex", "donor"], ...names.map((name, i) => [name, i % 2 ? "treated" : "untreated", i >> 1])];
  const read = await study(rows, "--data", sharedPath("data/airway-samples.csv.gz"), "--within", "donor");
  expect(Math.abs(read().genes.discoveries - 6650)).toBeLessThan(5);
  const cells = /^ENSG00000096060\t.*/m.exec(read("genes.tsv"))[0].split("\t");
  expect([Number(cells[9]) > 3, cells.at(-1)]).toEqual([true, "1"]);
});

test("GSE60450's stages within cell type: each stage has its folder", async () => {
  const data = "formats/GSE60450-counts.txt";
  const stages = ["virgin", "pregnant", "lactate"];
  const samples = sharedRows(data)[0]
    .slice(2)
    .map((name, i) => [name.trim(), i < 6 ? "basal" : "luminal", stages[(i % 6) >> 1]]);
  const read = await study(
    [["sample", "cell", "stage"], ...samples],
    "--data",
    sharedPath(data),
    "--within",
    "cell",
    "--baseline",
    "virgin",
  );
  for (const versus of stages.slice(1)) {
    expect(read(`${versus}/summary.json`)).toMatchObject({
      versus,
      genes: { rows: 399, relabelling: { labellings: 18 } },
    });
    expect(read(`${versus}/genes.tsv`)).toMatch(/^gene\t.*\trejected\tLength\n497097\t438\t300\t/);
  }
});

test("nf-core's sheet with its matrix keeps the gene symbols", async () => {
  const flags = ["--data", sharedPath("formats/nf-core-gene-counts.tsv"), "--baseline", "mCherry", "--round"];
  const read = await study(sharedPath("formats/nf-core-samplesheet.csv"), ...flags);
  expect(read()).toMatchObject({ by: "treatment", versus: "hND6", genes: { rows: 1000 } });
  expect(read().warnings.map(({ code }) => code)).not.toContain("not-counts");
  expect(read("genes.tsv")).toMatch(/\tgene_name\nENSMUSG00000023978\t10\t2\t4\t27\t716\t2\t.*\tPrph2\n/);
});

const ARABIDOPSIS = [
  "counts",
  sharedPath("data/arabidopsis-expression.tsv"),
  "--method",
  "relabel",
  "--only-discoveries",
];

test("Arabidopsis has the separate program's discoveries, and none under any false labelling", async () => {
  const found = async (...flags) => (await summaryOf(...ARABIDOPSIS, ...flags)).discoveries;
  expect(Math.abs((await found("--design", "A,A,A,B,B,B", "--strata", "1,2,3,1,2,3")) - 2006)).toBeLessThan(5);
  expect(await found("--design", "A,A,A,B,B,B")).toBe(32);
  for (const labels of "AABABB AABBAB AABBBA ABAABB ABABAB ABABBA ABBAAB ABBABA ABBBAA".split(" "))
    expect(await found("--design", [...labels])).toBe(0);
});

test.each([
  ["cell-line-h1-1 cell-line-h1-2 cell-line-imr90-1 cell-line-imr90-2", 9932],
  ["dss-1-1 dss-1-2 dss-2-1 dss-2-2", 0],
  ["dss-1-1 dss-2-1 dss-1-2 dss-2-2", 0],
  ["dss-1-1 dss-2-2 dss-1-2 dss-2-1", 0],
])("relabelling %s finds %i sites, as the separate program does", async (names, discoveries) => {
  const files = names.split(" ").map((name) => sharedPath(`data/replicates/${name}.cov.gz`));
  expect(
    await summaryOf("methylation", ...files, "--design", "A,A,B,B", "--method", "relabel", "--only-discoveries"),
  ).toMatchObject({ discoveries });
});
