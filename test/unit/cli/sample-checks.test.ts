import { describe, expect, test } from "vitest";
import { principalComponents } from "../../../src/pipeline/checks/components.js";
import { looksLikeControl, nameWarnings } from "../../../src/pipeline/checks/names.js";
import { columnsOf, command, scratchFolder, succeed, summaryOf, tsv } from "../../support/cli.js";
import { coverageTexts, DESIGN, geneCounts, matrixText, SIX } from "../../support/study.js";

const messages = ({ warnings }, code) => warnings.filter((own) => own.code === code).map(({ message }) => message);
const CHECKS = /^(copied|unjoined|outlying)-sample|names-against|treated-baseline|not-counts/;
const flagged = ({ warnings }) => warnings.map(({ code }) => code).filter((code) => CHECKS.test(code));

const cellsOf = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"));
const changed = (text, change) =>
  tsv(
    cellsOf(text).map(([chr, start, , , x, y]) => {
      const [position, own, rest] = change(+start, +x, +y);
      return [chr, position, position, (100 * own) / (own + rest), own, rest];
    }),
  );

function ofSites(texts, ...flags) {
  const folder = scratchFolder();
  return summaryOf("methylation", ...texts.map((text, i) => folder.write(`${SIX[i]}.cov`, text)), ...DESIGN, ...flags);
}
const ofGenes = (text, ...flags) => summaryOf("counts", scratchFolder().write("m.tsv", text), ...DESIGN, ...flags);

describe("sites", () => {
  const texts = coverageTexts("replicates");

  test("sound samples raise no warning", async () => {
    for (const [seed, rows] of [
      [1, 60],
      [2, 60],
      [3, 300],
      [4, 3000],
    ])
      expect(flagged(await ofSites(coverageTexts("replicates", { seed, rows })))).toEqual([]);
  });

  test("levels on shared sites and distances follow their definitions", async () => {
    const levels = [0, 1, 2, 3, 4, 5].map((i) =>
      Array.from({ length: 40 }, (_, site) => ((site * 7 + i * i) % 11) / 10),
    );
    const text = (own) =>
      tsv(
        own.map((level, site) => [
          "chr1",
          site + 1,
          site + 1,
          100 * level,
          Math.round(10 * level),
          Math.round(10 - 10 * level),
        ]),
      );
    const { samples } = (await ofSites(levels.map(text))).sampleChecks;
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    const squared = (i, j) => mean(levels[i].map((level, site) => (level - levels[j][site]) ** 2));
    expect(samples.map(({ level }) => level)).toEqual(levels.map((own) => expect.closeTo(mean(own), 12)));
    expect(samples[0].distance).toBeCloseTo(Math.sqrt(Math.min(squared(0, 1), squared(0, 2))), 12);
  });

  test("a sample that covers only unmethylated sites keeps its shared level", async () => {
    const low = new Set(
      cellsOf(texts[1])
        .filter((cells) => +cells[3] < 50)
        .map(([chr, start]) => chr + start),
    );
    const part = tsv(cellsOf(texts[0]).filter(([chr, start]) => low.has(chr + start)));
    const { samples, sampleChecks } = await ofSites(texts.with(0, part));
    expect(samples[2].level - samples[0].level).toBeGreaterThan(0.2);
    expect(sampleChecks.samples[0].level).toBeCloseTo(sampleChecks.samples[2].level, 1);
    expect(sampleChecks.samples[0].covered).toBeCloseTo(low.size / 3000, 1);
  });

  test.each([
    ["copied-sample", texts.with(1, texts[0]), /wt_2.*same counts as wt_1.*no replicate/],
    ["copied-sample", texts.with(3, texts[2]), /ko_1.*same counts as wt_3.*both groups/],
    [
      "unjoined-sample",
      texts.with(
        1,
        changed(texts[1], (at, x, y) => [at + 1e8, x, y]),
      ),
      /wt_2.*assembly/,
    ],
    ["unjoined-sample", texts.with(4, texts[4].replaceAll("chr", "NC_")), /ko_2.*chromosomes "NC_1"/],
    ["unjoined-sample", texts.with(4, tsv(cellsOf(texts[4]).slice(0, 50))), /ko_2.*only 50 sites/],
    [
      "outlying-sample",
      texts.with(
        5,
        changed(texts[5], (at, x, y) => [at, y, x]),
      ),
      /ko_3.*times as far/,
    ],
    [
      "outlying-sample",
      texts.with(
        5,
        changed(texts[5], (at, x, y) => [at, x + (y >> 2), y - (y >> 2)]),
      ),
      /ko_3.*level on shared sites/,
    ],
  ])("%s, case %#", async (code, given, message) => {
    for (const flags of [[], ["--tiles", 2000, "--method", "relabel"]])
      expect(messages(await ofSites(given, ...flags), code)).toEqual([expect.stringMatching(message)]);
  });

  test("many sites are sampled alike on any threads", async () => {
    const many = coverageTexts("replicates", { rows: 70_000 });
    const [one, two] = [await ofSites(many, "--threads", 1), await ofSites(many, "--threads", 2)];
    expect(two.sampleChecks).toEqual(one.sampleChecks);
    expect(one.sampleChecks.rows).toBe(65_536);
    for (const { covered } of one.sampleChecks.samples) expect(covered).toBeGreaterThan(0.9);
  });
});

test("principal components are those of the points themselves", () => {
  const points = [
    [-3, 1],
    [-3, -1],
    [3, 1],
    [3, -1],
  ];
  const [first, second] = principalComponents(
    points.map(([x, y]) => points.map(([u, v]) => (x - u) ** 2 + (y - v) ** 2)),
  );
  const close = (values) => values.map((value) => expect.closeTo(value, 9));
  expect([first.explained, second.explained]).toEqual(close([0.9, 0.1]));
  expect([first.scores, second.scores]).toEqual([close([-3, -3, 3, 3]), close([-1, 1, -1, 1])]);
});

describe("names", () => {
  test.each([
    ["ko_1 ko_2 wt_1 wt_2", "wt wt ko ko", ["names-against-labels"]],
    ["d/KO1.cov d/x.cov d/y.cov d/z.cov", "wt wt ko ko", ["names-against-labels"]],
    ["B1 B2 A1 A2", "A A B B", ["names-against-labels"]],
    ["ko/wt_1 ko/wt_2 wt/ko_1 wt/ko_2", "wt wt ko ko", []],
    ["wt_1 wt_2 wt_fed_1 wt_fed_2", "wt wt wt_fed wt_fed", []],
    ["untreated1 untreated2 treated1 treated2", "untreated untreated treated treated", []],
    ["dox-_1 dox-_2 dox+_1 dox+_2", "dox- dox- dox+ dox+", []],
    ["x_1 x_2 y_1 y_2", "1 1 2 2", []],
    ["x_1 x_2 y_1 y_2", "1 1 0 0", ["treated-baseline"]],
    ["x_1 x_2 y_1 y_2", "drug drug DMSO DMSO", ["treated-baseline"]],
    ["ko_1 ko_2 ctrl_1 ctrl_2", "A A B B", ["treated-baseline"]],
  ])("%s as %s", (names, labels, codes) => {
    const samples = labels.split(" ").map((group) => ({ name: group, group }));
    const design = { samples, groups: [samples[0].group, samples[3].group] };
    expect(nameWarnings(design, names.split(" ")).map(({ code }) => code)).toEqual(codes);
  });

  test("a control is known by its whole name", () => {
    const labels = ["WT", "wild-type", "Control", "siCtrl", "WT_treated", "WTAP_KO", "treated", "control2"];
    expect(labels.filter(looksLikeControl)).toEqual(labels.slice(0, 4));
  });
});

describe("genes", () => {
  const counts = geneCounts();
  const scaled = (scale) =>
    counts.map((column) => {
      const total = column.reduce((sum, count) => sum + count);
      return column.map((count) => scale((count * 1e6) / total).toFixed(4));
    });

  test("copies, an empty library and swapped names are named", async () => {
    expect(flagged(await ofGenes(matrixText(SIX, counts)))).toEqual([]);
    expect(messages(await ofGenes(matrixText(SIX, counts.with(4, counts[3]))), "copied-sample")).toEqual([
      expect.stringMatching(/ko_2.*ko_1/),
    ]);
    const thin = counts[2].map((count, row) => (row < 10 ? count : 0));
    expect(messages(await ofGenes(matrixText(SIX, counts.with(2, thin))), "unjoined-sample")).toEqual([
      expect.stringMatching(/wt_3/),
    ]);
    expect(flagged(await ofGenes(matrixText(SIX.toReversed(), counts)))).toEqual(["names-against-labels"]);
  });

  test.each([
    [(cpm) => cpm, /a million/],
    [(cpm) => Math.log2(cpm + 1), /logarithms/],
    [(cpm) => cpm / 1.7, /FPKM/],
  ])("normalised values are not taken for counts in silence, case %#", async (scale, message) => {
    expect(messages(await ofGenes(matrixText(SIX, scaled(scale)), "--round"), "not-counts")).toEqual([
      expect.stringMatching(message),
    ]);
  });

  test("estimated counts pass", async () => {
    const estimated = counts.map((column) => column.map((count, row) => count + (row % 3 === 0 ? 0.25 : 0)));
    expect(flagged(await ofGenes(matrixText(SIX, estimated), "--round"))).toEqual([]);
  });

  test.each(["miRNA", "Cluster"])("samples named by numbers after %s are no gene", async (corner) => {
    const names = [9071, 9075, 9072, 8810, 8811, 8809];
    const { rows, stdout } = await ofGenes(matrixText(names, counts, corner));
    expect([rows, stdout.split("\t", 7)]).toEqual([300, ["gene", ...names.map(String)]]);
  });

  test("the places of peaks end the output", async () => {
    const starts = counts[0].map((_, row) => 1000 * row);
    const text = matrixText(
      ["start", "end", "score", ...SIX],
      [starts, starts.map((start) => start + 300), starts.map(() => "high"), ...counts],
      "chr",
    );
    const { stdout } = await succeed(
      "counts",
      scratchFolder().write("peaks.tsv", text.replace(/^g\d+/gm, "chr1")),
      ...DESIGN,
      "--method",
      "relabel",
    );
    const columns = columnsOf(stdout);
    expect(Object.keys(columns).slice(-4)).toEqual(["rejected", "start", "end", "score_input"]);
    expect(columns.start.map(Number)).toEqual(starts);
  });

  test.each([
    ["%%MatrixMarket matrix coordinate integer general\n3 6 2\n1 1 5\n2 4 7\n", /Matrix Market/],
    [
      tsv([["", ...counts[0].map((_, row) => `g${row}`)], ...counts.map((column, i) => [SIX[i], ...column])]),
      /Transpose/,
    ],
  ])("another layout is refused by name, case %#", async (text, message) => {
    expect((await command("counts", scratchFolder().write("m.txt", text), ...DESIGN)).stderr).toMatch(message);
  });
});
