import { describe, expect, test } from "vitest";
import { proportionTest } from "../../../src/index.js";
import { columnsOf, command, scratchFolder, succeed, summaryOf, tsv } from "../../support/cli.js";
import { placeOf, randomSamples, writeSamples } from "../../support/replicates.js";

const DESIGN = ["--design", "A,B,A,B"];
const SAMPLES = randomSamples(4, 600);

/** The definition: each region's sums over the sites that both groups cover. */
function bruteForce(samples, place, regions, minSites) {
  const isShared = (site) => [0, 1].every((group) => samples.some(({ n }, i) => i % 2 === group && n[site] > 0));
  const shared = [...samples[0].n.keys()].filter(isShared).map((site) => [site, ...place(site)]);
  const rows = regions
    .map(([chr, start, end, name]) => {
      const sites = shared.filter(([, own, position]) => own === chr && start < position && position <= end);
      return { chr, start, end, name, sites };
    })
    .filter(({ sites }) => sites.length >= minSites);
  const sums = (values) => rows.map(({ sites }) => sites.reduce((sum, [site]) => sum + values[site], 0));
  const [a, b, c, d] = samples.map(({ x, n }) => ({ x: sums(x), n: sums(n) }));
  const tests = proportionTest({ first: [a, c], second: [b, d] });
  const texts = (pick) => rows.map((row) => String(pick(row)));
  const columns = {
    chr: texts(({ chr }) => chr),
    start: texts(({ start }) => start),
    end: texts(({ end }) => end),
    sites: texts(({ sites }) => sites.length),
    methylated_B_2: d.x.map(String),
    p: Array.from(tests.p, String),
  };
  return { columns, names: texts(({ name }) => name), rho: tests.rho };
}

describe("tiles and regions", () => {
  test.each([
    [1, 1],
    [14, 2],
    [100, 12],
    [5000, 1],
  ])("tiles of %i bases with at least %i sites follow the definition", async (width, minSites) => {
    const tiles = ["chr1", "chr2", "chr3"].flatMap((chr) =>
      Array.from({ length: Math.ceil(1400 / width) }, (_, i) => [chr, i * width, (i + 1) * width]),
    );
    const files = writeSamples(scratchFolder(), SAMPLES);
    const summary = await summaryOf("methylation", ...files, ...DESIGN, "--tiles", width, "--min-sites", minSites);
    const { columns, rho } = bruteForce(SAMPLES, placeOf, tiles, minSites);
    expect(columnsOf(summary.stdout)).toMatchObject(columns);
    expect(summary.rho).toBe(rho);
  });

  test("regions may overlap, nest, repeat, be empty and come in any order", async () => {
    const folder = scratchFolder();
    const regions = Array.from({ length: 200 }, (_, i) => {
      const start = (i * i * 37) % 1500;
      return [`chr${[3, 1, 9][i % 3]}`, start, start + ((i * 53) % 11) ** 3, `gene ${i}`];
    });
    const inOrder = regions.toSorted(
      (one, other) => one[0].localeCompare(other[0]) || one[1] - other[1] || one[2] - other[2],
    );
    const bed = folder.write("genes.bed", `track name=genes\n# comment\n${tsv(regions).replaceAll("chr", "")}`);
    const summary = await summaryOf("methylation", ...writeSamples(folder, SAMPLES), ...DESIGN, "--regions", bed);
    const { columns, names } = bruteForce(SAMPLES, placeOf, inOrder, 1);
    expect(columnsOf(summary.stdout)).toMatchObject({ ...columns, name: names });
    expect(summary.regions).toEqual({ listed: 200, kept: names.length, sparse: 0 });
  });

  test.each([
    [["Chr1"], "1", ["Chr1"]],
    [["1"], "Chr1", ["1"]],
    [["chr1"], "Chr1", ["chr1"]],
    [["1", "chr1"], "1", ["1"]],
  ])("sites on %j meet a region on %s", async (chromosomes, inBed, expected) => {
    const folder = scratchFolder();
    const place = (site) => [chromosomes[Math.floor((site * chromosomes.length) / 600)], site + 1];
    const files = writeSamples(folder, SAMPLES.slice(0, 2), place);
    const { stdout } = await succeed(
      "methylation",
      ...files,
      "--regions",
      folder.write("one.bed", `${inBed}\t0\t600\n`),
    );
    expect(columnsOf(stdout).chr).toEqual(expected);
  });

  test("no read is lost where tiles or regions span batches, or outnumber one", async () => {
    const folder = scratchFolder();
    const sites = 80_000;
    const sample = { x: new Array(sites).fill(1), n: new Array(sites).fill(3) };
    const files = writeSamples(folder, [sample], (site) => ["chr1", site + 1]);
    const windows = Array.from({ length: sites / 4 }, (_, i) => ["chr1", 4 * i, 4 * i + 30_000]);
    for (const [flags, expected] of [
      [["--tiles", 3], Array.from({ length: Math.ceil(sites / 3) }, (_, i) => Math.min(3, sites - 3 * i))],
      [
        ["--regions", folder.write("windows.bed", tsv(windows))],
        windows.map(([, start, end]) => Math.min(end, sites) - start),
      ],
    ]) {
      const columns = columnsOf((await succeed("methylation", files[0], files[0], ...flags)).stdout);
      expect(columns.sites.join()).toBe(expected.join());
      expect(columns.unmethylated_2.join()).toBe(expected.map((count) => 2 * count).join());
    }
  });

  test("pooled regions warn", async () => {
    const files = writeSamples(scratchFolder(), SAMPLES.slice(0, 2));
    const { warnings } = await summaryOf("methylation", ...files, "--tiles", 100);
    expect(warnings.map(({ code }) => code)).toContain("pooled-regions");
  });

  test.each([
    ["chr1\t5\t9\nchr1\t9\t5\n", /bad.bed, line 2: the end, 5, is before the start, 9/],
    ["chr1\t5\t9\r\n\r\nchr1\t-1\t5\r\n", /line 3: the start must be .* "-1"/],
    ["chr1\t5\n", /line 1: a region needs/],
    ["chr\tstart\tend\n", /line 1: .*put # before it/],
    ["# nothing\n", /bad.bed has no regions/],
    ["scaffold\t0\t900\n", /No region has a site.*scaffold.*chr1/],
  ])("names the fault in the BED file %j", async (text, message) => {
    const folder = scratchFolder();
    const files = writeSamples(folder, randomSamples(4, 20));
    const result = await command("methylation", ...files, ...DESIGN, "--regions", folder.write("bad.bed", text));
    expect(result).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
  });
});

describe("--merge-strands", () => {
  const report = (sites) =>
    tsv(sites.map(([position, strand, x, y, context = "CG"]) => ["c", position, strand, x, y, context, "CGA"]));

  test("adds the halves of each CpG, also across batches, and leaves other contexts alone", async () => {
    const folder = scratchFolder();
    const run = Array.from({ length: 70_000 }, (_, i) => [100 + i, "+-"[i % 2], 1 + (i % 2), 5]);
    const first = report([
      [10, "+", 1, 2],
      [11, "-", 1, 2],
      [21, "-", 3, 4],
      [31, "-", 5, 6, "CHH"],
      [40, "+", 1, 1],
      ...run,
    ]);
    const second = report([[10, "+", 7, 8], [20, "+", 1, 1], [31, "-", 2, 2, "CHH"], ...run]);
    const files = [folder.write("first.txt", first), folder.write("second.txt", second)];
    const columns = columnsOf((await succeed("methylation", ...files, "--merge-strands")).stdout);
    const row = (i) =>
      ["position", "strand", "methylated_1", "unmethylated_1", "methylated_2"]
        .map((name) => columns[name][i])
        .join(" ");
    expect([0, 1, 2].map(row)).toEqual(["10 . 2 4 7", "20 . 3 4 1", "31 - 5 6 2"]);
    expect(columns.p).toHaveLength(3 + 35_000);
    expect(columns.p.slice(3).findIndex((_, i) => row(3 + i) !== `${100 + 2 * i} . 3 10 3`)).toBe(-1);
  });

  test("keeps modifications apart, which regions then refuse to add", async () => {
    const folder = scratchFolder();
    const line = (start, code, strand, x) => [
      "c",
      start,
      start + 1,
      code,
      10,
      strand,
      start,
      start + 1,
      "255,0,0",
      10,
      10 * x,
      x,
      10 - x,
      0,
      0,
      0,
      0,
      0,
    ];
    const file = folder.write(
      "calls.bed",
      tsv([line(4, "h", "+", 1), line(4, "m", "+", 2), line(5, "h", "-", 3), line(5, "m", "-", 4)]),
    );
    const columns = columnsOf((await succeed("methylation", file, file, "--merge-strands")).stdout);
    expect(columns).toMatchObject({ position: ["5", "5"], modification: ["h", "m"], methylated_1: ["4", "6"] });
    expect((await command("methylation", file, file, "--tiles", 9)).stderr).toMatch(
      /one modification.*h, m.*--mod-code/,
    );
  });

  test("refuses files without strands", async () => {
    const files = writeSamples(scratchFolder(), randomSamples(2, 20));
    expect((await command("methylation", ...files, "--merge-strands")).stderr).toMatch(/sample0.cov does not record/);
  });
});
