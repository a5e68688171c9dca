import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { PROCEDURES } from "../../../src/core/procedures/table.js";
import { columnsOf, scratchFolder, succeed, tablesText, tsv } from "../../support/cli.js";
import { choose, directionsOn, expectReproduced, sentenceAfter, tableOn, useBrowser } from "../../support/page.js";

const open = useBrowser();

test("another level or method reads no file, and finds what the command finds", async () => {
  const folder = scratchFolder();
  const page = await open();
  await choose(page, folder.write("tables.tsv", tablesText(3000)));
  expect(await page.inputValue("#field-method")).toBe("adbh-down");
  const copy = folder.write("copy.tsv", folder.read("tables.tsv"));
  rmSync(folder.path("tables.tsv"));
  await sentenceAfter(page, () => page.fill("#field-alpha", "0.3"));
  for (const [method, level, hasPi0] of [
    ["bh", "at a false discovery rate of 30%", false],
    ["weighted", "at a false discovery rate of 30%", true],
    ["dbh-up", "at a false discovery rate of 30%", false],
    ["discrete-holm", "at a family-wise error rate of 30%", false],
    ["dgr", "with a chance of at most 30% that over 5% of them are false", false],
  ]) {
    const sentence = await sentenceAfter(page, () => page.selectOption("#field-method", method));
    const output = columnsOf((await succeed("fisher", copy, "--method", method, "--alpha", 0.3)).stdout);
    const ratios = output.odds_ratio.filter((_, i) => output.rejected[i] === "1");
    const lower = ratios.filter((ratio) => ratio < 1).length;
    expect(sentence).toBe(`${ratios.length} discoveries among 3,000 rows, ${level}.`);
    expect(await directionsOn(page)).toEqual([`${ratios.length - lower} higher in a/b`, `${lower} lower in a/b`]);
    expect((await page.textContent("#result")).includes("Share of true nulls"), method).toBe(hasPi0);
    expect((await page.textContent("#view-discoveries .legend")).includes("(no guarantee)")).toBe(
      method === "weighted",
    );
    expect((await page.textContent("#rows thead")).includes("Adjusted p")).toBe(method !== "dbh-up");
  }
});

test("every procedure is on the menu by its plain name, under its guarantee", async () => {
  const page = await open();
  await choose(page, scratchFolder().write("tables.tsv", tablesText(200)));
  const items = await page.$$eval("#field-method option", (all) =>
    all.map((own) => [own.value, own.text, own.parentElement.label]),
  );
  expect(items.map(([name]) => name).sort()).toEqual(
    Object.keys(PROCEDURES)
      .filter((name) => name !== "relabel")
      .sort(),
  );
  expect(items).toContainEqual([
    "adbh-down",
    "Adaptive discrete BH, step-down (recommended)",
    "False discovery rate: proven under independence",
  ]);
  expect(items).toContainEqual(["holm", "Holm", "Family-wise error rate: proven under any dependence"]);
  expect(await page.textContent("#rows")).toContain("An adjusted value can lie below its p-value");
});

test("a bad level gets its message, and a good one brings the result back", async () => {
  const page = await open();
  const first = await choose(page, scratchFolder().write("tables.tsv", tablesText(500)));
  await expect(sentenceAfter(page, () => page.fill("#field-alpha", "5"))).rejects.toThrow(/“Level α” must be/);
  expect(await sentenceAfter(page, () => page.fill("#field-alpha", "0.05"))).toBe(first);
});

test.each(["storey", "holm", "two-stage"])("plain p-values give the command's result with %s", async (method) => {
  const folder = scratchFolder();
  const p = ["3e-400", "NA", ...Array.from({ length: 400 }, (_, i) => ((i + 1) / 400) ** 4)];
  const page = await open();
  await choose(page, folder.write("p.tsv", tsv([["id", "p"], ...p.map((own, i) => [`r${i}`, own])])));
  expect(await page.inputValue("#field-method")).toBe("storey");
  await sentenceAfter(page, () => page.selectOption("#field-method", method));
  expect((await tableOn(page))[0].slice(0, 3)).toEqual(["r0", "yes", "3.00e-400"]);
  await expectReproduced(page, folder);
});
