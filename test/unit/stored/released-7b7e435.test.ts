// The fixtures were written by the release 7b7e435. Never write them again: they must keep opening, with the same results.
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { createTally, fdr, fisherTest, fit, loadModel, loadTally } from "../../../src/index.js";
import { simulate } from "../../../src/simulate/index.js";
import * as cases from "../../fixtures/released/7b7e435/cases.mjs";
import { writeInputs } from "../../fixtures/released/7b7e435/inputs.mjs";
import { succeed, summaryOf } from "../../support/cli.js";

const { argumentsOf, digestOf, inputFilesOf, needsRho, LAWS, SHARDED, WHOLE } = cases;
const FIXTURES = join(import.meta.dirname, "../../fixtures/released/7b7e435");
const stored = (name) => join(FIXTURES, "stored", name);
const results = JSON.parse(readFileSync(join(FIXTURES, "results.json"), "utf8"));
const textOf = (name) => (name.endsWith(".gz") ? gunzipSync(readFileSync(name)) : readFileSync(name)).toString();
const expectDigest = (text, released) => expect(digestOf(text, released.columns)).toEqual(released);

// Stored files name their BED file by a relative path.
const [home, inputs] = [process.cwd(), mkdtempSync(join(tmpdir(), "discrete-fdr-test-"))];
beforeAll(() => {
  writeInputs(inputs);
  process.chdir(inputs);
});
afterAll(() => {
  process.chdir(home);
  rmSync(inputs, { recursive: true });
});

describe("the released outputs and figures", () => {
  for (const command of [...Object.values(SHARDED).map((parts) => parts.join(" ")), ...WHOLE]) {
    it(`come from ${command}`, async () => {
      const { outputs, summary, warnings } = results[command];
      const found = await summaryOf(...argumentsOf(command));
      expect(found).toMatchObject(summary);
      expect(found.warnings.map(({ code }) => code)).toEqual(expect.arrayContaining(warnings));
      for (const [name, digest] of Object.entries(outputs)) {
        expectDigest(name === "stdout" ? found.stdout : textOf(name), digest);
      }
    });
  }
});

describe.each(Object.entries(SHARDED))("the released shards of %s", (name, [command, procedure]) => {
  const { outputs, summary } = results[`${command} ${procedure}`];

  async function expectAnnotates(model) {
    const annotate = (shard, ...flags) =>
      succeed("annotate", ...inputFilesOf(argumentsOf(command, shard)), "--model", model, ...flags);
    const [first, second] = [await annotate("-1"), await annotate("-2", "--no-header")];
    expectDigest(first.stdout + second.stdout, outputs.stdout);
    expect(first.stderr + second.stderr).not.toMatch(/tallied/);
  }

  it("annotate as they did", () => expectAnnotates(stored(`${name}.model`)));

  it("merge with a shard of today", async () => {
    const args = argumentsOf(command, "-2");
    if (needsRho(command)) {
      await succeed("moments", ...args.slice(1), "-o", "new.moments");
      const { stdout, stderr } = await succeed("rho", stored(`${name}-1.moments`), "new.moments");
      expect(stdout).toBe(`${summary.rho}\n`);
      for (const sample of summary.samples) expect(stderr).toMatch(new RegExp(`${sample.name} +${sample.sites} `));
      args.push("--rho", summary.rho);
    }
    await succeed("tally", ...args, "-o", "new.tally");
    await succeed("fit", stored(`${name}-1.tally`), "new.tally", ...argumentsOf(procedure), "-o", "new.model");
    await expectAnnotates("new.model");
  });
});

describe.each(Object.entries(LAWS))("the released library's files for %s", (test, columns) => {
  const tally = () => loadTally(readFileSync(stored(`library-${test}.tally`)));

  function expectReleasedResults(model) {
    const rows = model.annotate(columns);
    for (const [field, values] of Object.entries(results[test])) {
      expect(JSON.stringify(Array.from(rows[field]))).toBe(JSON.stringify(values));
    }
  }

  it("annotate as they did", () => expectReleasedResults(loadModel(readFileSync(stored(`library-${test}.model`)))));

  it("fit as they did", () => expectReleasedResults(fit(tally(), { method: "adbh-down" })));

  it("merge with a tally of today", () => {
    const today = createTally(test).add(columns);
    const { classes } = today;
    expect(today.merge(tally())).toMatchObject({ rows: 2 * tally().rows, classes });
  });
});

it("adbh-down keeps the bits of its adjusted values where there are thousands of laws", () => {
  const { adjusted } = fdr(fisherTest(simulate("methylation", { rows: 100_000 }).columns), { method: "adbh-down" });
  expect(createHash("sha256").update(adjusted).digest("hex").slice(0, 16)).toBe("30b0f5bb2c90e88f");
});
