import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { CLI, scratchFolder, summaryOf } from "../support/cli.js";

const EXAMPLE = resolve(import.meta.dirname, "../../examples/snakemake");

function workflow() {
  const folder = scratchFolder();
  copyFileSync(join(EXAMPLE, "config.yaml"), folder.path("config.yaml"));
  const snakemake = (...args) => {
    const common = ["--snakefile", join(EXAMPLE, "Snakefile"), "--cores", "2", "--rerun-incomplete"];
    const result = spawnSync("snakemake", [...common, ...args], { cwd: folder.root, encoding: "utf8" });
    if (result.error) throw result.error;
    return result;
  };
  return { folder, snakemake };
}

async function expectOneStepResult(folder) {
  const shards = [1, 2, 3, 4].map((seed) => folder.read(`simulated/${seed}.tsv`));
  const whole = shards.map((text, i) => (i === 0 ? text : text.slice(text.indexOf("\n") + 1))).join("");
  const oneStep = await summaryOf("fisher", folder.write("whole.tsv", whole), "--columns", "a,b,c,d", "--min-total", 1);
  expect(oneStep.discoveries).toBeGreaterThan(1000);
  expect(oneStep).toMatchObject(JSON.parse(folder.read("results/summary.json")));
  expect(folder.read("results/result.tsv") === oneStep.stdout).toBe(true);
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
