import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { CLI, scratchFolder, shell, summaryOf, tsv } from "../support/cli.js";
import { placeOf, randomSamples, writeSamples } from "../support/replicates.js";

const EXAMPLE = resolve(import.meta.dirname, "../../examples/snakemake");

function workflow(snakefile = join(EXAMPLE, "Snakefile")) {
  const folder = scratchFolder();
  copyFileSync(join(EXAMPLE, "config.yaml"), folder.path("config.yaml"));
  const snakemake = (...args) => {
    const common = ["--snakefile", snakefile, "--cores", "2", "--rerun-incomplete"];
    const result = spawnSync("snakemake", [...common, ...args], { cwd: folder.root, encoding: "utf8" });
    if (result.error) throw result.error;
    return result;
  };
  return { folder, snakemake };
}

async function expectOneStepResult(folder, seeds = [1, 2, 3, 4], prefix = "") {
  const shards = seeds.map((seed) => folder.read(`${prefix}simulated/${seed}.tsv`));
  const whole = shards.map((text, i) => (i === 0 ? text : text.slice(text.indexOf("\n") + 1))).join("");
  const oneStep = await summaryOf("fisher", folder.write("whole.tsv", whole), "--columns", "a,b,c,d", "--min-total", 1);
  expect(oneStep.discoveries).toBeGreaterThan(1000);
  expect(oneStep).toMatchObject(JSON.parse(folder.read(`${prefix}results/summary.json`)));
  expect(folder.read(`${prefix}results/result.tsv`) === oneStep.stdout).toBe(true);
}

test("the workflow's result equals the one-step command's", async () => {
  const { folder, snakemake } = workflow();
  const { status, stderr } = snakemake();
  expect(status, stderr).toBe(0);
  await expectOneStepResult(folder);
});

// Loaded into the command, it kills the job for the third shard when that job has written but not yet renamed its output.
const KILLER = `
  const fs = require("node:fs");
  if (process.argv.includes("annotate") && process.argv.includes("simulated/3.tsv")) {
    fs.renameSync = () => process.kill(process.pid, "SIGKILL");
    require("node:module").syncBuiltinESMExports();
  }`;

test("after a job is killed, the workflow resumes to the same result without tallying again", async () => {
  const { folder, snakemake } = workflow();
  const killer = folder.write("killer.cjs", KILLER);
  const killed = snakemake("--config", `command=node --require '${killer}' '${CLI}'`);
  expect(killed.status).not.toBe(0);
  expect(killed.stderr).toContain("Error in rule annotate");
  expect(existsSync(folder.path("results/annotated/third.tsv"))).toBe(false);
  expect(existsSync(folder.path("results/result.tsv"))).toBe(false);
  const tallied = statSync(folder.path("results/tallies/third.tally")).mtimeMs;

  const { status, stderr } = snakemake();
  expect(status, stderr).toBe(0);
  expect(statSync(folder.path("results/tallies/third.tally")).mtimeMs).toBe(tallied);
  await expectOneStepResult(folder);
});

test("the shards of --configfile replace those of config.yaml", async () => {
  const { folder, snakemake } = workflow();
  const { status, stderr } = snakemake("--configfile", folder.write("own.yaml", "shards: { own: simulated/7.tsv }"));
  expect(status, stderr).toBe(0);
  await expectOneStepResult(folder, [7]);
});

test("the workflow runs as a module with a prefix", async () => {
  const { folder, snakemake } = workflow("outer.smk");
  const shards = { one: "simulated/5.tsv", two: "simulated/6.tsv" };
  const config = { shards, tally_options: "--columns a,b,c,d --min-total 1" };
  const lines = [`snakefile: "${EXAMPLE}/Snakefile"`, `config: ${JSON.stringify(config)}`, 'prefix: "inner"'];
  folder.write("outer.smk", `module fdr:\n    ${lines.join("\n    ")}\n\nuse rule * from fdr as fdr_*\n`);
  const { status, stderr } = snakemake("fdr_all");
  expect(status, stderr).toBe(0);
  await expectOneStepResult(folder, [5, 6], "inner/");
});

test.each([
  [{ dmr: true }, ["--dmr", "one-step.bed"]],
  [{ regions: "genes.bed" }, ["--regions", "genes.bed"]],
  [
    { tally_options: "--design A,B,A,B --method relabel --find-regions", fit_options: "--method relabel" },
    ["--method", "relabel", "--find-regions"],
  ],
])("shards of replicates with %j give the result of one run", (own, flags) => {
  const { folder, snakemake } = workflow();
  const samples = randomSamples(4, 1000);
  const inChromosome = (name) => (site) => (placeOf(site, 500)[0] === name ? placeOf(site, 500) : undefined);
  const shards = Object.fromEntries(
    ["chr1", "chr2"].map((name) => [name, writeSamples(folder, samples, inChromosome(name), `${name} `)]),
  );
  folder.write("genes.bed", tsv(Array.from({ length: 200 }, (_, i) => [`chr${1 + (i % 2)}`, 17 * i, 17 * i + 20])));
  const config = {
    test: "methylation",
    shards,
    tally_options: "--design A,B,A,B",
    annotate_options: "--digits 5",
    ...own,
  };
  const { status, stderr } = snakemake("--configfile", folder.write("own.json", JSON.stringify(config)));
  expect(status, stderr).toBe(0);
  const whole = writeSamples(folder, samples, (site) => placeOf(site, 500));
  const oneStep = shell(
    `cli methylation ${whole.join(" ")} --design A,B,A,B --digits 5 ${flags.join(" ")}`,
    folder.root,
  );
  expect(oneStep.status, oneStep.stderr).toBe(0);
  expect(folder.read("results/result.tsv")).toBe(oneStep.stdout);
  if (own.dmr) expect(folder.read("results/dmr.bed")).toBe(folder.read("one-step.bed"));
});
