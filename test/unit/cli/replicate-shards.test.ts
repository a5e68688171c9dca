import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readTally, writeTally } from "../../../src/api/stored/tally-file.js";
import { command, scratchFolder, succeed, summaryOf, tsv } from "../../support/cli.js";
import { placeOf, randomSamples, writeSamples } from "../../support/replicates.js";

const DESIGN = ["--design", "A,B,A,B"];
const SAMPLES = randomSamples(4, 400);

/** The last shard is empty. */
const writeShards = (folder) =>
  ["chr1", "chr2", "chr3"].map((name) =>
    writeSamples(folder, SAMPLES, (site) => (placeOf(site)[0] === name ? placeOf(site) : undefined), name),
  );

test.each(["--min-samples 2 --max-coverage 40", "--tiles 20 --min-sites 2", "--regions BED", "--strata 1,1,2,2"])(
  "shards of replicates with %s give the bits of one run",
  async (text) => {
    const folder = scratchFolder();
    const regions = Array.from({ length: 150 }, (_, i) => [`chr${1 + (i % 2)}`, 9 * i, 9 * i + 20, `gene${i}`]);
    const flags = [...DESIGN, ...text.replace("BED", folder.write("genes.bed", tsv(regions))).split(" ")];
    const whole = await summaryOf("methylation", ...writeSamples(folder, SAMPLES), ...flags);
    const shards = writeShards(folder);
    const each = async (ending, args) => {
      for (const [i, files] of shards.entries()) await succeed(...args(files), "-o", folder.path(i + ending));
      return shards.map((_, i) => folder.path(i + ending));
    };
    if (!text.includes("strata")) {
      const { stdout, stderr } = await succeed(
        "rho",
        ...(await each(".moments", (files) => ["moments", ...files, ...flags])),
      );
      expect(stdout).toBe(`${whole.rho}\n`);
      expect(stderr).toMatch(new RegExp(`B_2 +${whole.samples[3].sites} `));
      flags.push("--rho", stdout.trim());
    }
    const tallies = await each(".tally", (files) => ["tally", "methylation", ...files, ...flags]);
    const { stdout: _, stderr: __, ...fitted } = await summaryOf("fit", ...tallies, "-o", folder.path("model"));
    expect(whole).toMatchObject(fitted);
    expect(fitted.rho).toBe(whole.rho);
    await each(".tsv", (files) => ["annotate", ...files, "--no-header", "--model", folder.path("model")]);
    expect(shards.map((_, i) => folder.read(`${i}.tsv`)).join("")).toBe(whole.stdout.replace(/.*\n/, ""));
  },
);

test("shards that could not give the result of one run are refused", async () => {
  const folder = scratchFolder();
  const [first, second] = writeShards(folder);
  const write = async (name, ...args) =>
    (await succeed(...args, ...DESIGN, "-o", folder.path(name))) && folder.path(name);
  const errorOf = async (...args) => (await command(...args)).stderr;
  expect(await errorOf("tally", "methylation", ...first, ...DESIGN, "-o", folder.path("x"))).toMatch(
    /same rho0.*moments/,
  );
  const tallies = [
    await write("1.tally", "tally", "methylation", ...first, "--rho", 0.1),
    await write("2.tally", "tally", "methylation", ...second, "--rho", 0.2),
  ];
  expect(await errorOf("fit", ...tallies, "-o", folder.path("x"))).toMatch(/rho is 0.1 in one and 0.2/);
  const moments = [
    await write("1.moments", "moments", ...first),
    await write("2.moments", "moments", ...second, "--tiles", 9),
  ];
  expect(await errorOf("rho", ...moments)).toMatch(/2.moments: .*tiles is unset in one and 9/);
  expect(await errorOf("rho", moments[0], moments[0])).toMatch(/merged already/);
  expect(await errorOf("rho", tallies[0])).toMatch(/1.tally: This is not/);
});

test.each([
  ["two files", ([a, b]) => [a, b], false],
  ["pooled files", ([a, b, c, d]) => [`${a},${c}`, `${b},${d}`], true],
  ["tiles", ([a, b]) => [a, b, "--tiles", 20], true],
  ["replicates", (files) => [...files, ...DESIGN, "--rho", 0.1], true],
])("a fit on shards of %s states the guarantee of one run", async (_, argsOf, isApproximate) => {
  const folder = scratchFolder();
  const method = ["--method", "adbh-down"];
  const whole = await summaryOf("methylation", ...argsOf(writeSamples(folder, SAMPLES)), ...method);
  const tallies = [];
  for (const [i, files] of writeShards(folder).entries()) {
    tallies.push(folder.path(`${i}.tally`));
    await succeed("tally", "methylation", ...argsOf(files), "-o", tallies[i]);
  }
  const fitted = await summaryOf("fit", ...tallies, ...method, "-o", folder.path("model"));
  expect(fitted.guarantee).toBe(whole.guarantee);
  expect(/approximate/i.test(fitted.guarantee)).toBe(isApproximate);
  const pooling = ({ warnings }) => warnings.map(({ code }) => code).filter((code) => code.startsWith("pooled-"));
  expect(pooling(fitted)).toEqual(pooling(whole));
});

test("a tally of replicates that does not record it is still known to be approximate", async () => {
  const folder = scratchFolder();
  const path = folder.path("1.tally");
  await succeed("tally", "methylation", ...writeShards(folder)[0], ...DESIGN, "--rho", 0.1, "-o", path);
  writeFileSync(path, writeTally({ ...readTally(readFileSync(path)), isApproximate: false }));
  expect((await summaryOf("fit", path, "-o", folder.path("model"))).guarantee).toMatch(/approximate/);
});
