import { describe, expect, test } from "vitest";
import { fdr, relabelCounts, relabelProportions } from "../../../src/index.js";
import { simulate } from "../../../src/simulate/index.js";
import { columnsOf, command, scratchFolder, succeed, summaryOf, tsv } from "../../support/cli.js";
import {
  adjustedValues,
  contestOfRow,
  contestOfStretch,
  rangeSamples,
  stretchesOf,
} from "../../support/oracle/brute-force-relabel.js";

const RELABEL = ["--design", "A,A,A,B,B,B", "--method", "relabel"];
const numbers = (cells) => cells.map((cell) => (cell === "NA" ? Number.NaN : Number(cell)));
const close = (values) => values.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, 9)));

/** `sites` has the chromosome, the position and each sample's [x, n]. */
const writeSites = (folder, sites, tag = "") =>
  sites[0].counts.map((_, i) =>
    folder.write(
      `s${i}${tag}.cov`,
      tsv(
        sites
          .filter(({ counts }) => counts[i][1] > 0)
          .map(
            ({
              chr,
              position,
              counts: {
                [i]: [x, n],
              },
            }) => [chr, position, position, (100 * x) / n, x, n - x],
          ),
      ),
    ),
  );

function simulated(design, options) {
  const { columns, sites } = simulate(design, options);
  const samples = [...columns.first, ...columns.second];
  return Array.from(sites.position, (position, row) => ({
    chr: sites.chromosome[row],
    position,
    counts: samples.map(({ x, n }) => [x[row], n[row]]),
  }));
}

test("the command gives the library's bits for sites, on one thread or two", async () => {
  const options = { rows: 2000, replicates: 5, depth: 40 };
  const files = writeSites(scratchFolder(), simulated("replicates", options));
  const tests = relabelProportions(simulate("replicates", options).columns, { seed: 4 });
  const args = ["methylation", ...files, "--design", "A,A,A,A,A,B,B,B,B,B", "--method", "relabel", "--seed", 4];
  const { stdout, stderr } = await succeed(...args);
  const found = columnsOf(stdout);
  const expected = { score: tests.score, p: tests.p, difference: tests.difference, p_adjusted: fdr(tests).adjusted };
  for (const [name, values] of Object.entries(expected)) expect(numbers(found[name])).toEqual(Array.from(values));
  expect(stderr).toMatch(/Labellings: 126, of which each row takes the true one and 19/);
  expect((await succeed(...args, "--threads", 2)).stdout).toBe(stdout);
  expect((await succeed(...args, "--in-memory")).stdout).toBe(stdout);
});

test("and for genes in pairs, without the sample that has no partner", async () => {
  const { first, second } = simulate("expression", { rows: 500 }).columns;
  const rows = Array.from(first[0], (_, row) => [
    `g${row}`,
    ...[...first, ...second, first[0]].map((column) => column[row]),
  ]);
  const file = scratchFolder().write("genes.tsv", tsv([["gene", "a1", "a2", "a3", "b1", "b2", "b3", "b4"], ...rows]));
  const { stdout, warnings } = await summaryOf(
    "counts",
    file,
    "--design",
    "A,A,A,B,B,B,B",
    "--strata",
    "1,2,3,1,2,3,4",
    "--method",
    "relabel",
  );
  const tests = relabelCounts({ first, second }, { strata: [1, 2, 3, 1, 2, 3] });
  const found = columnsOf(stdout);
  expect(numbers(found.log2_fold_change)).toEqual(Array.from(tests.log2FoldChange));
  expect(numbers(found.p_adjusted)).toEqual(Array.from(fdr(tests).adjusted));
  expect(warnings).toContainEqual({ code: "unpaired-samples", message: expect.stringContaining("b4 (4)") });
  const interleaved = await summaryOf(
    "counts",
    file,
    "--columns",
    "a1,b1,a2,b2,a3,b3",
    "--design",
    "A,B,A,B,A,B",
    "--method",
    "relabel",
  );
  expect(interleaved.relabelling.byLabelling[0].moves).toEqual([]);
});

describe.each([[undefined], [[1, 2, 3, 1, 2, 3]]])("regions in the strata %j", (strata) => {
  const sites = simulated("regions", { rows: 1500, planted: 25, depth: 3 }).map((site, i) => ({
    ...site,
    position: site.position + 1500 * Math.floor(i / 110),
  }));
  const usable = sites.filter(({ counts }) => counts.filter(([, n]) => n > 0).length >= 2);
  const chromosomes = [1, 2, 3, 4, 5].map((number) => usable.filter(({ chr }) => chr === `chr${number}`));
  const labels = [0, 0, 0, 1, 1, 1].map((group, i) => ({ group, stratum: strata?.[i] }));
  const flags = [...RELABEL, ...(strata ? ["--strata", strata] : [])];
  const countsOf = (own) => own.map(({ counts }) => counts);

  test("that are tiles follow the definition, with the sites' ρ0", async () => {
    const files = writeSites(scratchFolder(), sites);
    const { stdout, rho } = await summaryOf("methylation", ...files, ...flags, "--tiles", 700);
    expect(rho).toBe((await summaryOf("methylation", ...files, ...flags)).rho);
    const tileOf = ({ position }) => Math.floor((position - 1) / 700);
    const tiles = chromosomes.flatMap((own) =>
      [...new Set(own.map(tileOf))].map((tile) => own.filter((site) => tileOf(site) === tile)),
    );
    const contests = tiles.map((own) => contestOfRow(rangeSamples(countsOf(own), labels, rho)));
    const found = columnsOf(stdout);
    expect(numbers(found.score)).toEqual(close(contests.map((row) => row?.score ?? Number.NaN)));
    expect(numbers(found.p_adjusted)).toEqual(close(adjustedValues(contests)));
  });

  test("that are found from the data follow it too, in shards as in one step", async () => {
    const folder = scratchFolder();
    const args = [...flags, "--find-regions"];
    const { stdout, rho } = await summaryOf(
      "methylation",
      ...writeSites(folder, sites),
      ...args,
      "--alpha",
      0.3,
      "--bed",
      folder.path("hits.bed"),
    );
    const stretches = chromosomes.flatMap((own) =>
      stretchesOf(own.map(({ position }) => position)).map((bounds) => own.slice(...bounds)),
    );
    const contests = stretches.map((own) => contestOfStretch(countsOf(own), labels, rho));
    const windows = stretches.map((own, i) => own.slice(...contests[i].window));
    const found = columnsOf(stdout);
    const places = windows.map((own) => [own[0].chr, own[0].position - 1, own.at(-1).position].join("\t"));
    expect(found.chr.map((chr, i) => [chr, found.start[i], found.end[i]].join("\t"))).toEqual(places);
    expect(numbers(found.sites)).toEqual(windows.map(({ length }) => length));
    expect(numbers(found.score)).toEqual(close(contests.map(({ score }) => score)));
    expect(numbers(found.p_adjusted)).toEqual(close(adjustedValues(contests)));
    expect(folder.read("hits.bed").match(/^\S+\t\d+\t\d+/gm) ?? []).toEqual(
      places.filter((_, i) => found.rejected[i] === "1"),
    );

    const shards = [sites.slice(0, 600), sites.slice(600)].map((own, i) => writeSites(folder, own, `-${i}`));
    for (const [i, files] of shards.entries())
      await succeed("moments", ...files, ...args, "-o", folder.path(`${i}.moments`));
    expect((await succeed("rho", folder.path("0.moments"), folder.path("1.moments"))).stdout).toBe(`${rho}\n`);
    for (const [i, files] of shards.entries())
      await succeed("tally", "methylation", ...files, ...args, "--rho", rho, "-o", folder.path(`${i}.tally`));
    const fitted = await succeed(
      "fit",
      folder.path("0.tally"),
      folder.path("1.tally"),
      "--alpha",
      0.3,
      "-o",
      folder.path("model"),
    );
    expect(fitted.stderr).toMatch(/Labellings: \d+, all taken/);
    const annotate = async (i, ...more) =>
      (await succeed("annotate", ...shards[i], "--model", folder.path("model"), ...more)).stdout;
    expect((await annotate(0)) + (await annotate(1, "--no-header"))).toBe(stdout);
  });
});

test("uneven coverage moves no level of a region", async () => {
  // Every sample has 0.2 at odd sites and 0.8 at even ones. The second group is deep where the level is high.
  const sites = Array.from({ length: 40 }, (_, i) => ({
    chr: "chr1",
    position: 10 + 10 * i,
    counts: [0, 0, 0, 1, 1, 1].map((group) => (i % 2 === group ? 100 : 5)).map((n) => [n * (i % 2 ? 0.8 : 0.2), n]),
  }));
  const found = columnsOf(
    (await succeed("methylation", ...writeSites(scratchFolder(), sites), ...RELABEL, "--tiles", 1000)).stdout,
  );
  for (const name of ["level_A_1", "level_B_3", "level_1", "level_2"]) expect(Number(found[name])).toBeCloseTo(0.5, 12);
});

test("the summary names swapped samples, and says when a design is too small", async () => {
  const files = writeSites(scratchFolder(), simulated("replicates", { rows: 3000 }));
  const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
  const sound = await summaryOf("methylation", ...files, ...RELABEL);
  expect(sound.relabelling).toMatchObject({ labellings: 10, fewestDiscoveries: 4 });
  expect(sound.relabelling.byLabelling).toHaveLength(10);
  expect(codesOf(sound)).toEqual([]);
  const swapped = await summaryOf("methylation", ...files.with(2, files[3]).with(3, files[2]), ...RELABEL);
  expect(swapped.stderr).toMatch(/far better if A_3 and B_1 change groups/);
  const few = writeSites(scratchFolder(), simulated("replicates", { rows: 300, replicates: 2, pi0: 0.99 }));
  expect(codesOf(await summaryOf("methylation", ...few, "--design", "A,A,B,B", "--method", "relabel"))).toContain(
    "small-design",
  );
  const released = await succeed(
    "methylation",
    ...files,
    "--design",
    "A,A,A,B,B,B",
    "--strata",
    "1,2,3,1,2,3",
    "--method",
    "adbh-down",
  );
  expect(released.stderr).toMatch(/--method relabel/);
  expect(released.stderr).not.toMatch(/Proven/);
});

test.each([
  ["methylation a b --method relabel", /needs replicates/],
  ["methylation a b --design A,B --method relabel", /at least 3 ways/],
  ["methylation a b c d --design A,A,B,B --strata 1,1,2,2 --method relabel", /the stratum decides the group/],
  ["methylation a b c d --design A,A,B,B --find-regions", /needs the method relabel/],
  ["methylation a b c d --design A,A,B,B --method relabel --alternative less", /--alternative does not go/],
  ["counts a --design A,A,B,B --strata 1,2,1,2", /needs the method relabel/],
  ["counts a --design A,A,B,B --method relabel --min-group-total 3", /--min-group-total does not go/],
  ["counts a --design A,A,B,B --method relabel --compare", /--compare/],
  ["fisher a --method relabel", /each sample's counts/],
])("%s is refused before any file is read", async (words, message) => {
  const { status, stderr } = await command(...words.split(" "));
  expect(status).not.toBe(0);
  expect(stderr).toMatch(message);
});

test("--only-discoveries writes the rejected rows of the whole output", async () => {
  const files = writeSites(scratchFolder(), simulated("replicates", { rows: 2000 }));
  const [header, ...lines] = (await succeed("methylation", ...files, ...RELABEL)).stdout.split(/(?<=\n)/);
  const rejected = lines.filter((line) => line.endsWith("\t1\n"));
  expect(rejected.length).toBeGreaterThan(50);
  expect((await succeed("methylation", ...files, ...RELABEL, "--only-discoveries")).stdout).toBe(
    header + rejected.join(""),
  );
});
