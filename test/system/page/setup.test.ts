import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { ANALYSES } from "../../../src/pipeline/index.js";
import { scratchFolder, simulatedTables, TABLE_HEADER, tablesText, tsv } from "../../support/cli.js";
import {
  choose,
  expectReproduced,
  reaches,
  run,
  sentenceAfter,
  unfold,
  useBrowser,
  viewsOn,
} from "../../support/page.js";

const open = useBrowser();

test("corrected columns and tests reach the download and the command", async () => {
  const folder = scratchFolder();
  const page = await open();
  await choose(page, folder.write("-it's $mine.tsv.gz", gzipSync(tablesText(2000))));
  expect(await page.isVisible("#field-alternative")).toBe(false);
  await unfold(page);
  for (const choice of ["binomial", "versus-rest"]) {
    await page.selectOption("#field-menu", choice);
    await page.selectOption("#field-column1", { label: "c" });
    await page.selectOption("#field-alternative", "greater");
    await page.check("#field-midP");
    await page.fill("#field-minTotal", "5");
    await run(page);
    expect(await page.textContent("#command")).toMatch(/ a,c --min-total 5 --alternative greater --mid-p /);
    await expectReproduced(page, folder);
  }
});

test("every analysis is on the menu, and a law's parameter may be a column or a number", async () => {
  const folder = scratchFolder();
  const page = await open();
  await choose(page, folder.write("sums.tsv", tablesText(300)));
  const offered = await page.$$eval("#field-menu option", (options) => options.map(({ value }) => value));
  expect(offered).toEqual(expect.arrayContaining(Object.keys(ANALYSES)));
  await page.selectOption("#field-menu", "negative-binomial");
  await unfold(page);
  await page.fill("#field-size1", "12");
  await page.fill("#field-size2", "18");
  await run(page);
  expect(await page.textContent("#command")).toContain(
    "negative-binomial sums.tsv --columns a,b --size1 12 --size2 18",
  );
  await expectReproduced(page, folder);
});

test.each([
  ["four samples", ["gene", "wt1", "wt2", "ko1", "ko2"], "counts", "--design wt,wt,ko,ko"],
  ["counts with their totals", ["site", "meth1", "total1", "meth2", "total2"], "fisher", "--with-totals"],
])("%s could be another test, so the page waits", async (_, header, job, flags) => {
  const folder = scratchFolder();
  const rows = simulatedTables(300).map(([id, a, b, c, d]) =>
    job === "counts" ? [id, a, b, c, d] : [id, a, a + b, c, c + d],
  );
  const page = await open();
  await page.setInputFiles("#files", folder.write("in.tsv", tsv([header, ...rows])));
  await page.waitForSelector('#status[data-state="idle"]:not(:empty)');
  expect([await page.inputValue("#field-menu"), await page.isVisible("#result")]).toEqual([job, false]);
  await run(page);
  expect(await page.textContent("#command")).toContain(flags);
  await expectReproduced(page, folder);
});

test("a Parquet file of p-values is read", async () => {
  const folder = scratchFolder();
  const data = Array.from({ length: 400 }, (_, i) => (i / 400) ** 3);
  const bytes = parquetWriteBuffer({ columnData: [{ name: "p", data, type: "DOUBLE" }] });
  const page = await open();
  await choose(page, folder.write("p.parquet", Buffer.from(bytes)));
  expect(await viewsOn(page)).toEqual(["histogram", "discoveries", "pi0"]);
  await expectReproduced(page, folder);
});

test("a workbook's sheet can be chosen", async () => {
  const folder = scratchFolder();
  const sheet = (name, rows) => ({ sheet: name, data: [TABLE_HEADER, ...simulatedTables(rows)] });
  await writeXlsxFile([sheet("pilot", 40), sheet("main", 70)]).toFile(folder.path("book.xlsx"));
  const page = await open();
  await choose(page, folder.path("book.xlsx")).catch(() => {});
  await unfold(page);
  await page.fill("#field-sheet", "main");
  expect(await sentenceAfter(page, () => page.keyboard.press("Tab"))).toContain("among 70 rows");
  await expectReproduced(page, folder);
});

test("a file compressed with zstd is read", async () => {
  // One frame with one stored block.
  const text = Buffer.from("p\n0.001\n0.5\n0.9\n");
  const frame = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, text.length, 8 * text.length + 1, 0, 0, ...text]);
  expect(await choose(await open(), scratchFolder().write("p.tsv.zst", frame))).toMatch(/^1 discovery among 3 rows/);
});

test("a bad file gets the reader's message, and the page goes on working", async () => {
  const folder = scratchFolder();
  const page = await open();
  const bad = folder.write("bad.tsv", `${tablesText(2000)}last\t1\t-2\t3\t4\tbatch0\n`);
  await expect(choose(page, bad)).rejects.toThrow(/bad\.tsv, line 2002, column 3 \(b\)/);
  await expect(choose(page, folder.write("cut.gz", gzipSync(tablesText(2000)).subarray(0, 5000)))).rejects.toThrow(
    /cut\.gz/,
  );
  expect(await page.isVisible("#result")).toBe(false);
  expect(await choose(page, folder.write("good.tsv", tablesText(500)))).toContain("among 500 rows");
});

test("cancel stops an analysis or a download, and either can be started again", async () => {
  const folder = scratchFolder();
  const block = tsv(simulatedTables(1000));
  const page = await open();
  // The press comes with the first report of progress, however quick the machine is.
  const cancelAt = (stage) =>
    page.evaluate((text) => {
      const status = document.getElementById("status");
      const observer = new MutationObserver(() => {
        if (!status.textContent.startsWith(text)) return;
        observer.disconnect();
        document.getElementById("cancel").click();
      });
      observer.observe(status, { childList: true });
    }, stage);

  await cancelAt("Counting");
  await page.setInputFiles("#files", folder.write("large.tsv", tsv([TABLE_HEADER]) + block.repeat(500)));
  await reaches(page, "cancelled");
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
  expect(await page.isVisible("#result")).toBe(false);
  expect(await sentenceAfter(page, () => page.click("#run"))).toContain("among 500,000 rows");

  const downloads = [];
  page.on("download", (download) => downloads.push(download));
  await cancelAt("Writing");
  await page.click("#download-result-csv");
  await reaches(page, "cancelled");
  await expectReproduced(page, folder);
  expect(downloads).toHaveLength(1);
});

test("a file that changes after it was chosen is said to", async () => {
  const folder = scratchFolder();
  const page = await open();
  await choose(page, folder.write("in.tsv", tablesText(300)));
  folder.write("in.tsv", tablesText(200));
  await expect(run(page)).rejects.toThrow("changed, moved or removed");
});

test("strata, intervals and the number of tests in all reach the command", async () => {
  const folder = scratchFolder();
  const rows = simulatedTables(200).map(([id, a, b, c, d]) => [id, a, b, c, d, a + 1, b, c, d + 2]);
  const page = await open();
  await page.setInputFiles("#files", folder.write("in.tsv", tsv([["id", ..."abcdefgh"], ...rows])));
  await page.selectOption("#field-menu", "mantel-haenszel");
  await expect(run(page)).rejects.toThrow("Columns, four a stratum");
  await page.fill("#field-columns", [..."abcdefgh"].join());
  await run(page);
  expect(await page.textContent("#reproduce")).toContain("Mantel-Haenszel test on 2 strata");
  await expectReproduced(page, folder);

  await page.selectOption("#field-menu", "fisher");
  await unfold(page);
  await page.fill("#field-confidence", "0.9");
  await page.fill("#field-tests", "1000");
  await run(page);
  expect(await page.textContent("#command")).toMatch(/--confidence 0.9 .*--tests 1000/);
  expect(await page.textContent("#rows thead")).toContain("Odds ratio's lower limit, a/b vs c/d");
  await expectReproduced(page, folder);
});
