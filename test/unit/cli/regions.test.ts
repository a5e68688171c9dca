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

  test("--stranded keeps each region to its strand, across batches", async () => {
    const folder = scratchFolder();
    const sites = Array.from({ length: 9000 }, (_, i) => ["c", i + 1, i % 3 ? "+" : "-", i % 7, 2, "CG", "CGA"]);
    const file = folder.write("report.txt", tsv(sites));
    const regions = [
      [0, 1, "+"],
      [0, 4, "-"],
      [0, 8000, "+"],
      [0, 8000, "-"],
      [1, 4, "-"],
      [5, 8500, "."],
      [8000, 9000, "-"],
    ];
    const bed = folder.write(
      "genes.bed",
      tsv(regions.map(([start, end, strand]) => ["c", start, end, "g", 0, strand])),
    );
    const summary = await summaryOf("methylation", file, file, "--regions", bed, "--stranded", "--min-sites", 2);
    const kept = regions
      .map(([start, end, strand]) => sites.slice(start, end).filter((site) => strand === "." || site[2] === strand))
      .filter(({ length }) => length >= 2);
    expect(columnsOf(summary.stdout)).toMatchObject({
      strand: ["-", "+", "-", ".", "-"],
      sites: kept.map(({ length }) => String(length)),
      methylated_1: kept.map((own) => String(own.reduce((sum, site) => sum + site[3], 0))),
    });
    expect(summary.regions).toEqual({ listed: 7, kept: 5, sparse: 1 });
    expect((await succeed("methylation", file, file, "--regions", bed)).stderr).toMatch(/both strands; --stranded/);
    const plain = writeSamples(folder, SAMPLES.slice(0, 2));
    expect((await command("methylation", ...plain, "--regions", bed, "--stranded")).stderr).toMatch(
      /sites have no strands/,
    );
  });

  test("warns of summed reads, and of regions that repeat, are empty or come from a test", async () => {
    const folder = scratchFolder();
    const bed = folder.write("runs.bed", "chr1\t0\t90\thyper\nchr1\t0\t90\thyper\nchr1\t95\t95\thypo\n");
    const { warnings } = await summaryOf("methylation", ...writeSamples(folder, SAMPLES), ...DESIGN, "--regions", bed);
    expect(warnings.map(({ code }) => code)).toEqual(
      expect.arrayContaining(["summed-reads", "repeated-regions", "empty-regions", "circular-regions"]),
    );
  });

  test("--genes adds three columns after the others, unrounded", async () => {
    const folder = scratchFolder();
    const sample = { x: new Array(3000).fill(1), n: new Array(3000).fill(3) };
    const [file] = writeSamples(folder, [sample], (site) => [site < 2999 ? "chr1" : "chr2", site + 1]);
    const genes = ["--genes", folder.write("genes.bed", "1\t500\t2000\ta,b\t0\t-\n")];
    const lines = async (...flags) =>
      (await succeed("methylation", file, file, "--digits", 2, ...flags)).stdout.split("\n");
    const [plain, sites] = [await lines(), await lines(...genes)];
    expect([0, 1, 501, 1000, 2001, 3000].map((i) => sites[i].replace(plain[i], ""))).toEqual(
      [
        "gene distance feature",
        "a,b 1999 intergenic",
        "a,b 1499 exon",
        "a,b 1000 promoter",
        "a,b -1 promoter",
        "NA NA NA",
      ].map((cells) => `\t${cells.replaceAll(" ", "\t")}`),
    );
    await lines(...genes, "--regions", folder.write("one.bed", "chr1\t0\t600\n"), "-o", folder.path("out.csv"));
    expect(folder.read("out.csv")).toMatch(/,"a,b",1400,exon\n$/);
  });

  test("pooled regions warn", async () => {
    const files = writeSamples(scratchFolder(), SAMPLES.slice(0, 2));
    const { warnings } = await summaryOf("methylation", ...files, "--tiles", 100);
    expect(warnings.map(({ code }) => code)).toContain("pooled-regions");
  });

  test.each([
    ["chr1\t5\t9\nchr1\t9\t5\n", /bad.bed, line 2, column 3, is "5": the end is before the start, 9/],
    ["chr1\t5\t9\r\n\r\nchr1\t-1\t5\r\n", /line 3, column 2, is "-1": a coordinate must be/],
    ["chr1\t5\n", /a region needs/],
    ["chr\tstart\tend\n", /bad.bed has no regions/],
    ["chr1\t8\t8\n", /No region has a site.*are empty, such as chr1 8 8/],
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
