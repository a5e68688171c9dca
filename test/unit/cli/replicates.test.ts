import { describe, expect, test } from "vitest";
import { fdr, mantelHaenszelTest, proportionTest } from "../../../src/index.js";
import { columnsOf, command, scratchFolder, succeed, summaryOf } from "../../support/cli.js";
import { numbers, randomSamples, writeSamples } from "../../support/replicates.js";

const SAMPLES = randomSamples(5, 600);
const DESIGN = ["--design", "wt,ko,wt,ko,wt"];
const inGroups = (samples) => ({ first: [0, 2, 4].map((i) => samples[i]), second: [1, 3].map((i) => samples[i]) });
const tested = (values) => [...values].filter((value) => !Number.isNaN(value));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const without = (isLeftOut) =>
  SAMPLES.map(({ x, n }) => ({
    x: x.map((value, site) => (isLeftOut(site, n[site]) ? 0 : value)),
    n: n.map((value, site) => (isLeftOut(site, value) ? 0 : value)),
  }));

describe("methylation with a design", () => {
  const covered = (group, site) => group.filter(({ n }) => n[site] > 0).length;
  test.each([
    ["", SAMPLES, {}],
    ["--rho 0.3 --alternative less --mid-p", SAMPLES, { rho: 0.3, alternative: "less", midP: true }],
    ["--min-odds-ratio 1.5", SAMPLES, { minOddsRatio: 1.5 }],
    ["--min-coverage 8 --max-coverage 25", without((_, reads) => reads < 8 || reads > 25), {}],
    ["--min-samples 2", without((site) => Object.values(inGroups(SAMPLES)).some((own) => covered(own, site) < 2)), {}],
    ["--min-total 30", without((site) => sum(SAMPLES.map(({ x }) => x[site])) < 30), {}],
  ])("gives the library's results with the flags '%s'", async (flags, kept, options) => {
    const files = writeSamples(scratchFolder(), SAMPLES);
    const summary = await summaryOf("methylation", ...files, ...DESIGN, ...flags.split(" ").filter(Boolean));
    const columns = columnsOf(summary.stdout);
    const tests = proportionTest(inGroups(kept), options);
    expect(summary).toMatchObject({ rho: tests.rho, discoveries: fdr(tests).discoveries });
    expect(tested(numbers(columns.p))).toEqual(tested(tests.p));
    expect(tested(numbers(columns.difference))).toEqual(tested(tests.difference));
  });

  test("describes each sample, and claims no proof", async () => {
    const files = writeSamples(scratchFolder(), SAMPLES);
    const { samples, stdout, compare } = await summaryOf("methylation", ...files, ...DESIGN, "--compare", "dbh-down");
    expect(samples).toEqual(
      SAMPLES.map(({ x, n }, i) => {
        const sites = n.filter(Boolean).length;
        const name = ["wt_1", "ko_1", "wt_2", "ko_2", "wt_3"][i];
        return { name, group: name.slice(0, 2), file: files[i], sites, depth: sum(n) / sites, level: sum(x) / sum(n) };
      }),
    );
    expect(Object.keys(columnsOf(stdout)).slice(5, 8)).toEqual([
      "methylated_wt_1",
      "unmethylated_wt_1",
      "methylated_ko_1",
    ]);
    expect(compare[0].guarantee).toMatch(/approximate/i);
  });

  test("warns of a handful of discoveries, and of pooling", async () => {
    const folder = scratchFolder();
    const codesOf = async (...args) => (await summaryOf("methylation", ...args)).warnings.map(({ code }) => code);
    const files = writeSamples(folder, SAMPLES);
    expect(await codesOf(...files, ...DESIGN)).not.toContain("few-discoveries");
    expect(await codesOf(files[0], files[1])).not.toContain("pooled-replicates");
    expect((await succeed("methylation", `${files[0]},${files[2]}`, files[1])).stderr).toContain("--design A,A,B");
    const few = writeSamples(folder, randomSamples(5, 30));
    expect(await codesOf(...few, ...DESIGN, "--method", "adbh-down")).toContain("few-discoveries");
  });

  test("with strata, runs the Mantel-Haenszel test on the reads and weights the levels as it does", async () => {
    const files = writeSamples(scratchFolder(), SAMPLES);
    const columns = columnsOf((await succeed("methylation", ...files, ...DESIGN, "--strata", "x,y,y,x,y")).stdout);
    const cells = (...names) =>
      ["methylated", "unmethylated"].map((kind) =>
        columns.p.map((_, row) => sum(names.map((name) => Number(columns[`${kind}_${name}`][row])))),
      );
    const strata = [
      [...cells("wt_1"), ...cells("ko_2")],
      [...cells("wt_2", "wt_3"), ...cells("ko_1")],
    ].map(([a, b, c, d]) => ({ a, b, c, d }));
    const { p } = mantelHaenszelTest({ strata });
    for (const [row, text] of columns.p.entries()) {
      const tables = strata
        .map(({ a, b, c, d }) => [a[row], b[row], c[row], d[row]])
        .filter(([a, b, c, d]) => (a + b) * (c + d));
      expect(text).toBe(tables.length > 0 ? String(p[row]) : "NA");
      const weights = tables.map(([a, b, c, d]) => ((a + b) * (c + d)) / (a + b + c + d));
      const difference = sum(tables.map(([a, b, c, d], k) => weights[k] * (c / (c + d) - a / (a + b)))) / sum(weights);
      if (tables.length > 0) expect(Number(columns.difference[row])).toBeCloseTo(difference, 14);
    }
  });

  test.each([
    ["--design A,A,B,B", /4 labels, but there are 5 samples: .*sample0/],
    ["--design A,A,B,B,C", /two different labels/],
    ["", /5 were given.*--design/],
    ["--rho 0.1", /--rho needs option --design/],
    ["--design A,A,B,B,B --rho 2", /--rho/],
    ["--design A,A,B,B,B --min-samples 3", /group A has only 2/],
    ["--design A,A,B,B,B --strata 1,2", /--strata has 2 labels/],
    ["--design A,A,B,B,B --strata 1,1,2,2,3", /Stratum 1 has only samples of group A/],
    ["--design A,A,B,B,B --strata 1,2,1,2,2 --odds-ratio 2", /does not go with/],
    ["--design A,A,B,B,B --min-coverage 9 --max-coverage 8", /is above/],
    ["--design A,B", /one sample a group.*--rho/],
  ])("refuses five files with '%s'", async (flags, message) => {
    const files = writeSamples(scratchFolder(), randomSamples(5, 5));
    const result = await command("methylation", ...files, ...flags.split(" ").filter(Boolean));
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });

  test("names a group with no covered site", async () => {
    const folder = scratchFolder();
    const files = [...writeSamples(folder, SAMPLES.slice(0, 2)), folder.write("empty.cov", "chr1\t5\t5\t0\t0\t0\n")];
    const result = await command("methylation", ...files, "--design", "wt,wt,ko");
    expect(result).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(/Group ko \(.*empty.cov\) has no/) });
  });
});
