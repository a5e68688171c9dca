import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder, succeed } from "../support/cli.js";
import {
  directionsOn,
  downloaded,
  drop,
  offer,
  run,
  sentenceAfter,
  unfold,
  useBrowser,
  viewsOn,
} from "../support/page.js";
import { sharedPath } from "../support/shared.js";

const open = useBrowser();

test("the two cytosine reports, dropped on the page, give the known discoveries", async () => {
  const page = await open();
  const reports = ["wild-type", "met1-3"].map((name) => sharedPath(`data/${name}.CX_report.txt.gz`));
  const by = (method) => sentenceAfter(page, () => page.selectOption("#field-method", method));

  await sentenceAfter(page, () => drop(page, reports));
  expect(await by("chen-doerge")).toMatch(/^6,635 discoveries among 347,269 sites/);
  expect(await page.textContent("#facts")).toMatch(/0\.8372.*finds6,549/);
  expect((await directionsOn(page))[1]).toMatch(/^6,\d{3} less methylated in met1-3$/);
  expect(await viewsOn(page)).toEqual(expect.arrayContaining(["volcano", "genome"]));
  expect(await by("bh")).toMatch(/^6,549 /);
  expect(await by("heyse")).toMatch(/^10,316 /);

  await page.fill("#field-context", "CG");
  expect(await sentenceAfter(page, () => page.click("#run"))).toMatch(/^7,275 discoveries among 48,426 /);
  expect(await by("bh")).toMatch(/^6,247 /);
  expect(await by("chen-doerge")).toMatch(/^6,357 /);
  const folder = scratchFolder();
  await succeed("methylation", ...reports, "--context", "CG", "-o", folder.path("result.csv"));
  expect(String(await downloaded(page)).replace(/.*/, "") === folder.read("result.csv").replace(/.*/, "")).toBe(true);
});

test("the weighted procedure on the filtered Arabidopsis counts gives the known discoveries", async () => {
  const page = await open();
  await drop(page, [sharedPath("data/arabidopsis-methylation.tsv")]);
  await page.waitForSelector("#field-menu");
  await unfold(page);
  await page.fill("#field-minTotal", "1");
  await page.fill("#field-maxTotal", "100");
  await page.selectOption("#field-method", "weighted");
  await page.fill("#field-groups", "8");
  await page.fill("#field-epsilon", "0.8");
  expect(await sentenceAfter(page, () => page.click("#run"))).toMatch(/^2,869 discoveries among 7,421 /);
});

test.each([
  ["Bismark", ["../data/replicates/dss-1-1.cov.gz", "../data/replicates/dss-2-1.cov.gz"]],
  ["methylKit", ["control1.myCpG.txt", "test1.myCpG.txt"]],
  ["STAR", ["A1A", "A1B", "V1A", "V1B"].map((name) => `${name}.ReadsPerGene.out.tab`)],
  ["featureCounts", ["featurecounts.out"]],
  ["radmeth", ["radmeth-table.txt"]],
  ["ASEReadCounter", ["asereadcounter.table"]],
  ["PLINK", ["plink.assoc"]],
  ["PLINK", ["plink2.glm.linear"]],
])("the page recognises and analyses %s files", async (format, names) => {
  const page = await open();
  await drop(
    page,
    names.map((name) => sharedPath(`formats/${name}`)),
  );
  await page.waitForSelector('#status:is([data-state="idle"]:not(:empty), [data-state="done"])', { state: "attached" });
  expect(await page.textContent("#recognised")).toContain(format);
  if (await page.isVisible("#field-baseline")) {
    await page.selectOption("#field-baseline", { index: 1 });
    await page.selectOption("#field-versus", { index: 2 });
  }
  expect(await sentenceAfter(page, () => page.click("#run"))).toMatch(/ among [\d,]+ (row|site|gene)/);
  expect(await viewsOn(page)).toContain("discoveries");
});

test("four samples are offered as a count matrix, and wait for the user", async () => {
  const page = await open();
  await drop(page, [sharedPath("faults/four-samples.tsv")]);
  await page.waitForSelector('#status[data-state="idle"]:not(:empty)');
  expect([await page.inputValue("#field-menu"), await page.isVisible("#result")]).toEqual(["counts", false]);
});

test("of the RRBS samples by cell type within disease, only sample 15 stands out", async () => {
  const page = await open();
  const folder = sharedPath("data/replicates");
  await offer(
    page,
    readdirSync(folder)
      .filter((name) => name.startsWith("rrbs"))
      .map((name) => `${folder}/${name}`),
  );
  await page.selectOption("#field-by", "group 2");
  await page.selectOption("#field-baseline", "rN");
  await page.check('[id="field-within:group"]');
  await run(page);
  expect(await page.locator('#samples tr:has-text("stands out") td:first-child').allTextContents()).toEqual([
    "rrbs-15-HC-aN",
  ]);
});
