import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { columnsOf, command, scratchFolder, succeed, tsv } from "../../support/cli.js";
import { coverageTexts, DESIGN, geneCounts, matrixText, SIX } from "../../support/study.js";

const csv = (rows) => tsv(rows).replaceAll("\t", ",");
const groupOf = (name) => name.split("_")[0];
const sheetOf = (names, more = () => []) => names.map((name) => [name, `${name}.cov`, groupOf(name), ...more(name)]);
const HEADER = ["sample", "file", "condition"];

function withSites(names = SIX, options = {}) {
  const folder = scratchFolder();
  const texts = coverageTexts("regions", options);
  return { folder, files: names.map((name, i) => folder.write(`${name}.cov`, texts[i])), texts };
}

async function study(folder, rows, ...flags) {
  const { stderr } = await succeed("study", folder.write("sheet.csv", csv(rows)), "-o", folder.path("out"), ...flags);
  const summaryIn = (level = ".") => JSON.parse(folder.read(`out/${level}/summary.json`));
  const sitesIn = (level = ".") => gunzipSync(readFileSync(folder.path(`out/${level}/sites.tsv.gz`))).toString();
  return { stderr, summaryIn, sitesIn };
}

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe("a study of sites", () => {
  test("has the rows of the command methylation, whatever the order of the sheet's groups", async () => {
    const { folder, files } = withSites();
    const gtf = folder.write("g.gtf", 'chr1\tx\tgene\t500\t9000\t.\t+\t.\tgene_id "G"; gene_name "G";\n');
    const rows = [
      ["Sample", "FILE", "Condition", "note"],
      ...sheetOf(
        [3, 0, 4, 1, 5, 2].map((i) => SIX[i]),
        (name) => [`of ${name}`],
      ),
    ];
    const { stderr, summaryIn, sitesIn } = await study(folder, rows, "--genes", gtf);
    const flags = ["methylation", ...files, ...DESIGN, "--method", "relabel", "--genes", gtf];
    expect(sitesIn()).toBe((await succeed(...flags)).stdout);
    expect(folder.read("out/regions.tsv")).toBe(
      (await succeed(...flags, "--find-regions", "--bed", folder.path("x.bed"))).stdout,
    );
    expect(folder.read("out/regions.bed")).toBe(folder.read("x.bed"));
    expect(readdirSync(folder.path("out")).sort()).toEqual([
      "regions.bed",
      "regions.tsv",
      "report.html",
      "sites.tsv.gz",
      "summary.json",
    ]);
    expect(summaryIn()).toMatchObject({
      by: "Condition",
      baseline: "wt",
      versus: "ko",
      regions: { method: "relabel" },
    });
    expect(summaryIn().regions.discoveries).toBeGreaterThan(0);
    expect(stderr).toContain("a positive one means a higher level in ko");
  });

  test("reverses every effect with the other baseline, and keeps the discoveries", async () => {
    const { folder } = withSites();
    const tables = [];
    for (const baseline of ["wt", "KO"]) {
      await study(folder, [HEADER, ...sheetOf(SIX)], "--baseline", baseline);
      tables.push(columnsOf(folder.read("out/regions.tsv")));
    }
    expect(tables[1].rejected).toEqual(tables[0].rejected);
    const differences = tables.map(({ difference }) => difference.filter((cell) => cell !== "NA").map(Number));
    expect(differences[1]).toEqual(differences[0].map((value) => expect.closeTo(-value, 12)));
  });

  test("adds up the lanes of a sample", async () => {
    const { folder, texts } = withSites();
    const whole = (await study(folder, [HEADER, ...sheetOf(SIX)])).sitesIn();
    const lane = (keep) =>
      tsv(
        texts[0]
          .trimEnd()
          .split("\n")
          .map((line) => {
            const [chr, start, end, , ...counts] = line.split("\t");
            const [x, y] = counts.map((count) => keep(Number(count)));
            return [chr, start, end, (100 * x) / (x + y), x, y];
          })
          .filter((cells) => cells[4] + cells[5] > 0),
      );
    folder.write(
      "wt_1.cov",
      lane((count) => Math.floor(count / 2)),
    );
    folder.write(
      "lane2.cov",
      lane((count) => Math.ceil(count / 2)),
    );
    expect((await study(folder, [HEADER, ...sheetOf(SIX), ["wt_1", "lane2.cov", "wt"]])).sitesIn()).toBe(whole);
  });

  test("gives each level a subfolder, with what --versus gives", async () => {
    const names = ["wt_1", "wt_2", "wt_3", "a_1", "a_2", "a_3", "b_1", "b_2"];
    const { folder } = withSites(names, { replicates: 4 });
    const rows = [
      HEADER,
      ...sheetOf(names).map(([name, file, level]) => [name, file, level === "b" ? "../b/c" : level]),
    ];
    const { sitesIn, summaryIn } = await study(folder, rows);
    expect(readdirSync(folder.path("out")).sort()).toEqual(["__b_c", "a"]);
    for (const [level, subfolder] of [
      ["a", "a"],
      ["../b/c", "__b_c"],
    ]) {
      await study(folder, rows, "--versus", level);
      expect(sitesIn(subfolder)).toBe(sitesIn());
      expect(folder.read(`out/${subfolder}/regions.tsv`)).toBe(folder.read("out/regions.tsv"));
      expect(summaryIn(subfolder).versus).toBe(level);
    }
  });

  test("takes pairs from --within, and tiles in place of found regions", async () => {
    const { folder, files } = withSites(SIX, { strata: 3 });
    const rows = [[...HEADER, "donor"], ...sheetOf(SIX, (name) => [name.at(-1)])];
    expect(codesOf((await study(folder, rows)).summaryIn())).toContain("unused-strata");
    await study(folder, rows, "--within", "donor", "--tiles", 500);
    const flags = ["--strata", "1,2,3,1,2,3", "--method", "relabel", "--tiles", 500];
    expect(folder.read("out/regions.tsv")).toBe((await succeed("methylation", ...files, ...DESIGN, ...flags)).stdout);
  });

  test("falls back on adbh-down where relabelling has too few labellings", async () => {
    const { folder, files } = withSites();
    const { summaryIn, sitesIn } = await study(
      folder,
      [HEADER, ...sheetOf(SIX)],
      "--exclude",
      "wt_2,wt_3",
      "--exclude",
      "ko_2,ko_3",
    );
    expect(summaryIn()).toMatchObject({ sites: { method: "adbh-down" }, leftOut: ["wt_2", "wt_3", "ko_2", "ko_3"] });
    expect(codesOf(summaryIn())).toContain("small-design");
    const plain = columnsOf((await succeed("methylation", files[0], files[3], "--method", "adbh-down")).stdout);
    expect(columnsOf(sitesIn())).toMatchObject({ p_adjusted: plain.p_adjusted, methylated_ko_1: plain.methylated_2 });
  });

  test("finds the samples of one table by name", async () => {
    const folder = scratchFolder();
    const depths = (row) =>
      [4, 0, 5, 1, 3, 2, 6].map((i) => `0/1:${10 + i + (row % 3)},${i > 2 && i < 6 ? 2 : 12 + (row % 5)}`);
    const lines = Array.from({ length: 30 }, (_, row) => [
      "chr1",
      5000 * (row + 1),
      ".",
      "A",
      "G",
      50,
      "PASS",
      ".",
      "GT:AD",
      ...depths(row),
    ]);
    const names = [4, 0, 5, 1, 3, 2].map((i) => SIX[i]);
    const header = ["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT", ...names, "spare"];
    const data = folder.write("calls.vcf", `##fileformat=VCFv4.2\n${tsv([header, ...lines])}`);
    const { summaryIn, sitesIn } = await study(
      folder,
      [["sample", "group"], ...SIX.map((name) => [name, groupOf(name)])],
      "--data",
      data,
    );
    const columns = columnsOf(sitesIn());
    expect(SIX.map((name) => columns[`ref_${name}`][0])).toEqual(["10", "11", "12", "13", "14", "15"]);
    expect(Number(columns.difference[0])).toBeGreaterThan(0);
    expect(codesOf(summaryIn())).toEqual(expect.arrayContaining(["unlisted-samples", "no-regions"]));
  });

  test("leaves earlier results whole when it fails, and makes no folder", async () => {
    const { folder, texts } = withSites();
    await study(folder, [HEADER, ...sheetOf(SIX)]);
    const contents = () =>
      readdirSync(folder.path("out")).map((name) => [name, readFileSync(folder.path(`out/${name}`), "latin1")]);
    const before = contents();
    folder.write("ko_3.cov", `${texts[5]}chr5\t1e9x\n`);
    for (const output of ["out", "new/deeper"])
      expect((await command("study", folder.path("sheet.csv"), "-o", folder.path(output))).status).toBe(1);
    expect(contents()).toEqual(before);
    expect(existsSync(folder.path("new"))).toBe(false);
  });
});

describe("a study of genes", () => {
  const counts = geneCounts();
  const rows = [["sample", "genotype"], ...SIX.map((name) => [name, groupOf(name)])];

  test("matches a matrix's samples by name, and keeps its other columns", async () => {
    const folder = scratchFolder();
    const order = [3, 0, 4, 1, 5, 2];
    const symbols = counts[0].map((_, row) => (row === 1 ? "" : `Sym${row}`));
    const data = folder.write(
      "m.tsv",
      matrixText(["symbol", ...order.map((i) => `bam/${SIX[i]}.bam`)], [symbols, ...order.map((i) => counts[i])]),
    );
    await study(folder, rows, "--data", data);
    const plain = await succeed(
      "counts",
      folder.write("plain.tsv", matrixText(SIX, counts)),
      ...DESIGN,
      "--method",
      "relabel",
    );
    const { symbol, ...others } = columnsOf(folder.read("out/genes.tsv"));
    expect(others).toEqual(columnsOf(plain.stdout));
    expect(symbol).toEqual(symbols);
  });

  test("reads a file a sample from where the sheet is, and adds up lanes", async () => {
    const folder = scratchFolder();
    mkdirSync(folder.path("counts"));
    const lanes = [...counts, counts[1]];
    for (const [i, column] of lanes.entries())
      folder.write(`counts/${i}.txt`, tsv(column.map((count, row) => [`g${row}`, count])));
    await study(folder, [HEADER, ...[...SIX, "wt_1"].map((name, i) => [name, `counts/${i}.txt`, groupOf(name)])]);
    const columns = columnsOf(folder.read("out/genes.tsv"));
    expect(columns.wt_1.map(Number)).toEqual(counts[0].map((count, row) => count + counts[1][row]));
    expect(columns.ko_3.map(Number)).toEqual(counts[5]);
  });

  test("takes other forms of accents and spaces for the same names", async () => {
    const folder = scratchFolder();
    const data = folder.write("m.tsv", matrixText(SIX.with(0, "Müller 1"), counts));
    const sheet = rows
      .with(1, ["Mu\u0308ller\u00a01", "wild\u00a0type"])
      .map((row) => row.map((cell) => (cell === "wt" ? "wild type" : cell)));
    expect((await study(folder, sheet, "--data", data)).summaryIn().baseline).toBe("wild type");
    expect(columnsOf(folder.read("out/genes.tsv"))["Müller 1"].map(Number)).toEqual(counts[0]);
  });

  const relabelled = (labels) => [rows[0], ...SIX.map((name, i) => [name, labels.split(" ")[i]])];
  const withColumn = (name, values) => rows.map((row, i) => [...row, [name, ...values][i]]);
  test.each([
    [
      "no sample column",
      [
        ["id", "group"],
        ["a", "b"],
      ],
      [],
      /no column named sample/,
    ],
    ["no plain control", relabelled("x x x y y y"), [], /--baseline.*x, y/],
    [
      "a control's name as part of both",
      relabelled("wt_treated wt_treated wt_treated wt_fed wt_fed wt_fed"),
      [],
      /--baseline/,
    ],
    ["two controls", relabelled("wt wt mock mock ko ko"), [], /--baseline/],
    ["two candidates", withColumn("sex", "fmfmfm"), [], /--by.*genotype, sex/],
    ["an unknown level", rows, ["--baseline", "het"], /no genotype het. It has ko, wt/],
    ["an unknown sample to leave out", rows, ["--exclude", "wt_9"], /no sample wt_9/],
    ["a level in two letter cases", relabelled("wt WT wt ko ko ko"), [], /two letter cases/],
    ["a missing level", relabelled("wt NA wt ko ko ko"), ["--by", "genotype"], /sample wt_2 no genotype/],
    ["a sample in two groups", [...rows, ["wt_1", "ko"]], ["--by", "genotype"], /wt_1 with more than one genotype/],
    ["a batch that decides the group", withColumn("batch", "111222"), ["--within", "batch"], /decides the group/],
    ["a sample that the data lacks", [...rows, ["ko_4", "ko"]], [], /lacks these samples of the sheet: ko_4/],
    ["a flag for sites", rows, ["--tiles", 100], /--tiles does not apply/],
  ])("refuses %s", async (_, sheet, flags, message) => {
    const folder = scratchFolder();
    const data = folder.write("m.tsv", matrixText(SIX, counts));
    const { status, stderr } = await command(
      "study",
      folder.write("s.csv", csv(sheet)),
      "--data",
      data,
      "-o",
      folder.path("out"),
      ...flags,
    );
    expect([status > 0, stderr]).toEqual([true, expect.stringMatching(message)]);
    expect(folder.list()).toEqual(["m.tsv", "s.csv"]);
  });
});

test("the example's discoveries are mostly its planted regions", async () => {
  const folder = scratchFolder();
  const { stderr } = await succeed("study", "--example", "-o", folder.root);
  const [found, planted] = ["regions.bed", "example/planted.bed"].map((name) =>
    folder
      .read(name)
      .trimEnd()
      .split("\n")
      .map((line) => line.split("\t")),
  );
  const isTrue = ([chr, start, end]) =>
    planted.some((other) => other[0] === chr && +other[1] < +end && +start < +other[2]);
  expect(found.filter(isTrue).length).toBeGreaterThan(Math.max(planted.length / 2, 0.85 * found.length));
  expect(stderr).toMatch(/simulated.*within donor/s);
});
