import { mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder, shell, tablesText, tsv } from "../../support/cli.js";
import {
  askedAfter,
  choose,
  directionsOn,
  downloaded,
  expectReproduced,
  offer,
  PAGE,
  reaches,
  run,
  sentenceAfter,
  sheetOn,
  unfold,
  useBrowser,
} from "../../support/page.js";

const open = useBrowser();

/** In a sample that is high, the first 60 of 600 genes have eight times the reads. */
const countsOf = (seed, isHigh) =>
  Array.from(
    { length: 600 },
    (_, i) => (i < 60 && isHigh ? 400 : 50) + (i % 7) + (((i + 3) * (i + seed) * (2 * seed + 5)) % 13),
  );

let seeds = 0;
const countFile = (folder, name, isHigh = /ko|(?<!un)treated/.test(name)) =>
  folder.write(name, tsv(countsOf(++seeds, isHigh).map((count, i) => [`gene${i}`, count])));

const sixFiles = (folder) => ["wt1", "wt2", "wt3", "ko1", "ko2", "ko3"].map((name) => countFile(folder, `${name}.txt`));

function matrixFile(folder, names) {
  const columns = names.map((_, i) => countsOf(i + 1, i >= names.length / 2));
  return folder.write(
    "matrix.tsv",
    tsv([["gene", ...names], ...columns[0].map((_, i) => [`gene${i}`, ...columns.map((own) => own[i])])]),
  );
}

const upOn = async (page) => (await directionsOn(page))[0];
const isInSight = (page, selector) =>
  page.$eval(
    selector,
    (node) => node.getBoundingClientRect().top >= 0 && node.getBoundingClientRect().bottom <= innerHeight + 1,
  );

test("files that are added again are skipped by name, and the result stays", async () => {
  const page = await open();
  const files = sixFiles(scratchFolder());
  const first = await choose(page, files);
  await page.setInputFiles("#files", files);
  await page.getByText("not added again: wt1.txt, wt2.txt").waitFor();
  expect([(await sheetOn(page)).length, await page.textContent("#result-sentence")]).toEqual([6, first]);
});

test("groups and options outlast another sample, another header line and another analysis, and nothing runs by itself", async () => {
  const folder = scratchFolder();
  const page = await open();
  await choose(page, sixFiles(folder));
  for (const i of [3, 4, 5]) await page.fill(`#cell-${i}-0`, "heat shock");
  await page.uncheck("#use-0");
  await unfold(page);
  await page.fill("#field-minTotal", "7");
  await offer(page, countFile(folder, "ko4.txt"));
  await askedAfter(page, () => page.selectOption("#field-header", "false"));
  await page.selectOption("#field-menu", "binomial");
  await page.selectOption("#field-menu", "counts");
  expect(await sheetOn(page)).toEqual(["-wt1 wt", "wt2 wt", "wt3 wt", ...[1, 2, 3, 4].map((i) => `ko${i} heat shock`)]);
  await run(page);
  expect(await page.textContent("#command")).toMatch(
    /counts wt2.txt .*ko4.txt --design 'wt,wt,heat shock.* --min-total 7 --has-header no/,
  );
  await expectReproduced(page, folder);
});

test("taking the other group as the baseline swaps the two", async () => {
  const page = await open();
  await choose(page, sixFiles(scratchFolder()));
  expect(await upOn(page)).toMatch(/^6\d up in ko/);
  await page.selectOption("#field-baseline", "ko");
  await run(page);
  expect((await directionsOn(page))[1]).toMatch(/^6\d down in wt/);
});

test.each([
  ["ctrl_1 ctrl_2 dose1_1 dose1_2 dose100_1 dose100_2", "Choose the group to compare"],
  ["WT_0h WT_24h WT_48h KO_0h KO_24h KO_48h", "Check each sample's group"],
  ["GFP_1 GFP_2 GFP_3 WTAP_KO_1 WTAP_KO_2 WTAP_KO_3", "Choose the baseline"],
  ["dox+_1 dox+_2 dox+_3 dox-_1 dox-_2 dox-_3", "Choose the baseline"],
])("the samples %s make it ask, in sight on a phone", async (names, question) => {
  const page = await open(PAGE, { viewport: { width: 380, height: 700 } });
  expect(await offer(page, matrixFile(scratchFolder(), names.split(" ")))).toContain(question);
  expect(await isInSight(page, "#status")).toBe(true);
  await page.fill("#cell-0-0", "");
  await expect(run(page)).rejects.toThrow(/Choose a group|Fill it in/);
  expect(await isInSight(page, "#error")).toBe(true);
});

test.each([
  ["WT_treated WT_untreated", "untreated"],
  ["siTP53 siCtrl", "siCtrl"],
])("of %s the baseline is %s, and the result comes into sight", async (groups, baseline) => {
  const page = await open(PAGE, { viewport: { width: 1280, height: 800 } });
  await choose(
    page,
    matrixFile(
      scratchFolder(),
      groups.split(" ").flatMap((group) => [1, 2, 3].map((i) => `${group}_${i}`)),
    ),
  );
  expect(await page.textContent("#baseline")).toContain(`Compared with ${baseline}.`);
  await run(page);
  expect(await isInSight(page, "#result-sentence")).toBe(true);
});

test("replicates may share a title", async () => {
  const page = await open();
  await choose(page, matrixFile(scratchFolder(), ["wt", "wt", "wt", "ko", "ko", "ko"]));
  expect(await upOn(page)).toMatch(/^6\d up in ko/);
});

test("a folded setting is named, and does not carry over to other data", async () => {
  const folder = scratchFolder();
  const page = await open();
  await choose(page, folder.write("first.tsv", tablesText(300)));
  await unfold(page);
  await sentenceAfter(page, () => page.fill("#field-tests", "50,000"));
  expect(await page.getAttribute("#procedure summary", "data-set")).toBe(": Tests in all");
  expect(await page.textContent("#command")).toContain("--tests 50000");
  await choose(page, folder.write("second.tsv", tablesText(400)));
  expect(await page.textContent("#command")).toMatch(/second.tsv(?!.*--tests)/);
  expect(await sentenceAfter(page, () => page.click("#choose-file-1"))).toContain("among 300 rows");
});

test("a folder is read, files of one name are called after their folders, and what is no data can be removed", async () => {
  const folder = scratchFolder();
  for (const name of ["wt1", "wt2", "wt3", "ko1", "ko2", "ko3"]) {
    mkdirSync(folder.path(`run/${name}`), { recursive: true });
    countFile(folder, `run/${name}/counts.txt`);
  }
  folder.write("run/gel.png", Buffer.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 0, 0, 1]));
  const page = await open();
  const session = await page.context().newCDPSession(page);
  const drag = { x: 300, y: 130, data: { items: [], files: [folder.path("run")], dragOperationsMask: 1 } };
  const asked = await askedAfter(page, async () => {
    for (const type of ["dragEnter", "dragOver", "drop"] as const)
      await session.send("Input.dispatchDragEvent", { type, ...drag });
  });
  expect(asked).toContain("could not be read: run/gel.png");
  expect(await sheetOn(page)).toEqual(["ko1 ko", "ko2 ko", "ko3 ko", "wt1 wt", "wt2 wt", "wt3 wt"]);
  await askedAfter(page, () => page.click('[aria-label="Remove run/gel.png"]'));
  await askedAfter(page, () => page.click('[aria-label="Remove run/ko3/counts.txt"]'));
  await run(page);
  expect(await page.textContent("#command")).toContain("run/ko2/counts.txt --design wt,wt,wt,ko,ko ");
});

test("a sheet gives the design and names what is missing, and the saved one gives the command the same genes", async () => {
  const folder = scratchFolder();
  const files = Array.from({ length: 10 }, (_, i) => countFile(folder, `run${i}.txt`, i % 2 === 1));
  const rows = Array.from({ length: 8 }, (_, i) => [
    `s${i}`,
    `data/run${i}.txt`,
    i % 2 ? "drug" : "mock",
    `d${i >> 1}`,
  ]);
  const lane = ["s0", "data/run8.txt", "mock", "d0"];
  const sheet = folder.write(
    "sheet.tsv",
    tsv([["Sample", "file", "Condition", "donor"], ...rows, lane, ["lost", "lost.txt", "drug", "d9"]]),
  );
  const page = await open();
  expect(await offer(page, [sheet, ...files])).toMatch(/not used: run9\..*lack data here: lost\./);
  expect((await sheetOn(page)).slice(-3)).toEqual(["s7 drug d3", "s0 mock d0", "-run9"]);
  await page.check('[id="field-within:donor"]');
  await run(page);
  expect(await upOn(page)).toMatch(/^6\d up in drug/);
  folder.write("samples.csv", await downloaded(page, "#save-sheet"));
  const { status, stderr } = shell((await page.textContent("#command")).replace(/^discrete-fdr/, "cli"), folder.root);
  expect(status, stderr).toBe(0);
  expect(String(await downloaded(page)).replaceAll(",", "\t")).toBe(folder.read("results/genes.tsv"));
});

test.each([
  ["Opening", (page, folder) => page.setInputFiles("#files", sixFiles(folder)), "#run"],
  ["Simulating", (page) => page.click("#example-replicates"), "#example-replicates"],
])("after a cancel while %s it can run again", async (stage, start, again) => {
  const page = await open();
  await page.evaluate((text) => {
    const status = document.getElementById("status");
    const observer = new MutationObserver(() => {
      if (!status.textContent.startsWith(text)) return;
      observer.disconnect();
      document.getElementById("cancel").click();
    });
    observer.observe(status, { childList: true });
  }, stage);
  await start(page, scratchFolder());
  await reaches(page, "cancelled");
  expect(await sentenceAfter(page, () => page.click(again))).toContain("discoveries among");
});

test("a refused option is named by its label, and its section opens", async () => {
  const page = await open();
  await sentenceAfter(page, () => page.click("#example-replicates"));
  await page.click("#rare summary");
  await page.fill("#field-minSites", "3");
  await page.click("#rare summary");
  await expect(run(page)).rejects.toThrow("Option “Least sites” needs option “Tile width”");
  expect(await page.isVisible('#field-minSites[aria-invalid="true"]')).toBe(true);
  await page.fill("#field-tiles", "1 mile");
  await expect(run(page)).rejects.toThrow("“Tile width” must be a number");
  await page.fill("#field-tiles", "1kb");
  await run(page);
  expect(await page.textContent("#command")).toContain("--tiles 1000");
});
