import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { parquetReadObjects } from "hyparquet";
import { expect, test } from "vitest";
import { columnsOf, command, scratchFolder, succeed, summaryOf, tsv } from "../../support/cli.js";
import { placeOf, randomSamples, writeSamples } from "../../support/replicates.js";

const DESIGN = ["--design", "A,B,A,B"];
const SAMPLES = randomSamples(4, 600);

function rowsOf(text) {
  const columns = Object.entries(columnsOf(text));
  return columns[0][1].map((_, row) => Object.fromEntries(columns.map(([name, cells]) => [name, cells[row]])));
}

const boundsOf = ({ position, start, end }) =>
  position ? [position - 1, Number(position)] : [Number(start), Number(end)];
const directionOf = ({ difference }) => (difference > 0 ? "hyper" : "hypo");
const discoveries = (text) => rowsOf(text).filter(({ rejected }) => rejected === "1");

/** The definition, on the rows of the table. */
function runsOf(hits, gap) {
  const runs = [];
  for (const [i, hit] of hits.entries()) {
    const last = hits[i - 1];
    const goesOn =
      last?.chr === hit.chr && directionOf(last) === directionOf(hit) && boundsOf(hit)[0] - boundsOf(last)[1] <= gap;
    if (goesOn) runs.at(-1).push(hit);
    else runs.push([hit]);
  }
  return runs
    .filter(({ length }) => length >= 3)
    .map((run) => {
      const mean = run.reduce((sum, { difference }) => sum + Number(difference), 0) / run.length;
      const score = Math.round(1000 * Math.abs(mean));
      return [
        run[0].chr,
        boundsOf(run[0])[0],
        boundsOf(run.at(-1))[1],
        directionOf(run[0]),
        score,
        ".",
        run.length,
        expect.closeTo(mean, 5),
      ];
    });
}

const cellsOf = (text) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => line.split("\t").map((cell) => (/^-?\d/.test(cell) ? Number(cell) : cell)));

test.each([
  [[], 300],
  [["--dmr-gap", 27, "--min-difference", 0.3], 27],
  [["--tiles", 8, "--only-discoveries"], 300],
])("with %j, --dmr and --bed follow from the table's discoveries", async (flags, gap) => {
  const folder = scratchFolder();
  const files = writeSamples(folder, randomSamples(4, 9000), (site) => placeOf(site, 5000));
  const outputs = ["--dmr", folder.path("runs.bed.gz"), "--bed", folder.path("hits.bed")];
  const { stdout, stderr } = await succeed("methylation", ...files, ...DESIGN, ...flags, ...outputs);
  const hits = discoveries(stdout);
  const expected = runsOf(hits, gap);
  expect(expected.length).toBeGreaterThan(10);
  expect(cellsOf(String(gunzipSync(readFileSync(outputs[1]))))).toEqual(expected);
  expect(folder.read("hits.bed")).toBe(
    tsv(
      hits.map((hit) => [
        hit.chr,
        ...boundsOf(hit),
        directionOf(hit),
        Math.round(1000 * Math.abs(hit.difference)),
        ".",
      ]),
    ),
  );
  expect(stderr).toMatch(/no p-value or FDR of their own/);
});

test("a run goes on through any number of batches", async () => {
  const folder = scratchFolder();
  const samples = [0, 20].map((x) => ({ x: new Array(40_000).fill(x), n: new Array(40_000).fill(20) }));
  const files = writeSamples(folder, samples, (site) => placeOf(site, 39_998));
  await succeed(
    "methylation",
    ...files,
    "--method",
    "bh",
    "--dmr",
    folder.path("runs.bed"),
    "-o",
    folder.path("sites.tsv"),
  );
  expect(folder.read("runs.bed")).toBe(`chr1\t0\t${1 + 7 * 39_997}\thyper\t1000\t.\t39998\t1\n`);
});

test("--bed keeps the names of regions, and --dmr is not for them", async () => {
  const folder = scratchFolder();
  const files = writeSamples(
    folder,
    [0, 20].map((x) => ({ x: [x, x], n: [20, 20] })),
  );
  const flags = ["--regions", folder.write("genes.bed", "chr1\t0\t5\tgene\nchr1\t0\t9\n"), "--method", "bh"];
  await succeed("methylation", ...files, ...flags, "--bed", folder.path("hits.bed"));
  expect(folder.read("hits.bed")).toBe("chr1\t0\t5\tgene:hyper\t1000\t.\nchr1\t0\t9\thyper\t1000\t.\n");
  expect((await command("methylation", ...files, ...flags, "--dmr", folder.path("runs.bed"))).status).toBe(2);
});

test("--min-difference filters text and Parquet alike, changes no result, and warns", async () => {
  const folder = scratchFolder();
  const args = ["methylation", ...writeSamples(folder, SAMPLES), ...DESIGN];
  const all = await summaryOf(...args);
  const large = rowsOf(all.stdout).filter(({ difference }) => Math.abs(difference) >= 0.4);
  const some = await summaryOf(...args, "--min-difference", 0.4);
  expect(rowsOf(some.stdout)).toEqual(large);
  expect(some).toMatchObject({ discoveries: all.discoveries, warnings: [{ code: "filtered-subset" }] });
  await succeed(...args, "--min-difference", 0.4, "--only-discoveries", "-o", folder.path("sites.parquet"));
  const written = await parquetReadObjects({ file: new Uint8Array(readFileSync(folder.path("sites.parquet"))).buffer });
  expect(written.map(({ p }) => String(p))).toEqual(discoveries(some.stdout).map(({ p }) => p));
  expect((await command(...args, "--min-difference", 25)).stderr).toMatch(/in \[0, 1\], but is 25/);
});

test("the discoveries of many batches are the rejected rows, beside a report and on two threads too", async () => {
  const folder = scratchFolder();
  const files = writeSamples(folder, randomSamples(4, 40_000), (site) => placeOf(site, 9000));
  const args = ["methylation", ...files, ...DESIGN, "--alpha", 0.7];
  const [header, ...lines] = (await succeed(...args)).stdout.split(/(?<=\n)/);
  const rejected = lines.filter((line) => line.endsWith("\t1\n"));
  expect(rejected.length).toBeGreaterThan(8192);
  for (const more of [[], ["--threads", 2, "--report", folder.path("report.html")]])
    expect((await succeed(...args, "--only-discoveries", ...more)).stdout === header + rejected.join("")).toBe(true);
});

test("among many files that agree, the one that lies a base lower is named", async () => {
  const folder = scratchFolder();
  const placed = (shift) => (site) => ["chr1", 10 + 7 * site - shift];
  const samples = randomSamples(8, 600).map(({ x, n }) => ({ x, n: n.map((reads) => reads + 1) }));
  const files = writeSamples(folder, samples, placed(0)).with(7, writeSamples(folder, samples, placed(1), "low")[7]);
  const { warnings } = await summaryOf("methylation", ...files, "--design", "A,B,A,B,A,B,A,B");
  expect(warnings.filter(({ code }) => code === "shifted-positions")).toEqual([
    { code: "shifted-positions", message: expect.stringMatching(/low7\.cov seems to lie one base below/) },
  ]);
});

test("a pile-up is refused with its sample and its site, in any batch", async () => {
  const samples = randomSamples(4, 6000);
  for (const { n } of samples) n[5000] += 1;
  samples[2].n[5000] = 2 ** 31;
  const { stderr } = await command("methylation", ...writeSamples(scratchFolder(), samples), ...DESIGN);
  expect(stderr).toMatch(/Sample A_2 has 2147483648 reads at chr26:1, and the limit/);
});
