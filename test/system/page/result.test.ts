import { readSheet } from "read-excel-file/node";
import { expect, test } from "vitest";
import { scratchFolder, succeed, tablesText, tsv } from "../../support/cli.js";
import {
  choose,
  directionsOn,
  downloaded,
  expectReproduced,
  sentenceAfter,
  tableOn,
  useBrowser,
  viewsOn,
} from "../../support/page.js";

const open = useBrowser();

/** Every tenth gene is eight times as high in "ko", and every fiftieth as low. */
function genesFile(folder) {
  const rows = Array.from({ length: 1000 }, (_, i) => {
    const [wt, ko] = i % 10 === 0 ? [20, 160] : i % 50 === 1 ? [160, 20] : [60, 60];
    const scale = (j) => (i % 10 === 0 || i % 50 === 1 ? 1 : 0) * ((i * (j + 3) + j * j) % 11);
    return [`gene${i}`, `SYM${i}`, ...[wt, wt, wt, ko, ko, ko].map((mean, j) => mean + scale(j) + (j % 3) * (i % 7))];
  });
  return folder.write("genes.tsv", tsv([["gene", "symbol", "wt1", "wt2", "wt3", "ko1", "ko2", "ko3"], ...rows]));
}

async function pageAndReport() {
  const folder = scratchFolder();
  const [page, html] = [await open(), folder.path("report.html")];
  const genes = genesFile(folder);
  await choose(page, genes);
  await succeed("counts", genes, "--design", "wt,wt,wt,ko,ko,ko", "--method", "relabel", "--report", html);
  return { folder, page, report: await open(html) };
}

test("the page and the report say the same: first what went up and down, from either baseline", async () => {
  const { folder, page, report } = await pageAndReport();
  for (const part of ["#result-sentence", "#facts", "#rows", "#samples"]) {
    expect(await report.textContent(part)).toBe(await page.textContent(part));
  }
  for (const shown of [page, report]) {
    expect(await viewsOn(shown)).toEqual(["sample-values", "volcano", "components-1", "labellings", "discoveries"]);
    expect(await directionsOn(shown)).toEqual(["100 up in ko", "20 down in ko"]);
    await (shown === page ? sentenceAfter(page, () => page.click("#swap")) : report.click("#swap"));
    expect(await directionsOn(shown)).toEqual(["20 up in wt", "100 down in wt"]);
    expect(await shown.textContent("#view-volcano svg")).toContain("log₂ fold change, wt vs ko");
    await shown.click("#sort-effect");
    const [[name, , change, effect]] = await tableOn(shown);
    expect([name, change, effect]).toEqual([expect.stringMatching(/0$/), "down", expect.stringMatching(/^−2\./)]);
  }
  expect(await page.textContent("#command")).toContain("--design ko,ko,ko,wt,wt,wt");
  await expectReproduced(page, folder);
});

test("the table searches, filters, sorts and reaches the last row", async () => {
  const { page, report } = await pageAndReport();
  for (const shown of [page, report]) {
    await shown.click("#sort-0");
    await tableOn(shown);
    await shown.fill("#page-number", "50");
    await shown.keyboard.press("Enter");
    expect((await tableOn(shown)).at(-1)[0]).toBe("gene999");
    await shown.fill("#search", "GENE70");
    expect(await tableOn(shown)).toHaveLength(11);
    await shown.selectOption("#filter", { label: "down in ko" });
    expect((await tableOn(shown)).map(([name]) => name)).toEqual(["gene701"]);
    await shown.fill("#search", "sym70");
    expect((await tableOn(shown)).map(([name]) => name)).toEqual(["gene701"]);
    expect(await shown.textContent("#found")).toContain("The filter hides 10 matching genes");
    await shown.fill("#search", "absent");
    expect([await tableOn(shown), await shown.textContent("#found")]).toEqual([[], "No gene matches."]);
  }
});

test("a dot is named by the arrow keys and by the pointer, and leads to its row", async () => {
  const { page, report } = await pageAndReport();
  for (const shown of [page, report]) {
    const [[best, symbol]] = await tableOn(shown);
    const name = shown.locator("#view-volcano .tip b");
    await shown.locator("#view-volcano").evaluate((node) => node.scrollIntoView({ block: "center" }));
    await shown.focus("#view-volcano .canvas");
    await shown.keyboard.press("ArrowRight");
    expect(await name.textContent()).toBe(`${best}, ${symbol}`);
    const { x, y, width } = await shown.locator("#view-volcano .ring").boundingBox();
    await shown.keyboard.press("Escape");
    await name.waitFor({ state: "detached" });
    await shown.mouse.move(x + width / 2, y + width / 2);
    expect(await name.textContent()).toBe(`${best}, ${symbol}`);
    await shown.mouse.click(x + width / 2, y + width / 2);
    expect([await shown.inputValue("#search"), (await tableOn(shown))[0][0]]).toEqual([`"${best}"`, best]);
  }
});

test("a swap keeps the search, the filter's genes and the order", async () => {
  const { page, report } = await pageAndReport();
  for (const shown of [page, report]) {
    await shown.fill("#search", "gene1");
    await shown.selectOption("#filter", { label: "down in ko" });
    await shown.click("#sort-0");
    const names = async () => (await tableOn(shown)).map(([name]) => name);
    expect(await names()).toEqual(["gene1", "gene101", "gene151"]);
    await (shown === page ? sentenceAfter(page, () => page.click("#swap")) : report.click("#swap"));
    expect(await names()).toEqual(["gene1", "gene101", "gene151"]);
    expect(await shown.$eval("#filter", ({ selectedOptions }) => selectedOptions[0].text)).toBe("up in wt");
  }
});

test("a chosen gene is drawn with each sample's count, and saved", async () => {
  const { page, report } = await pageAndReport();
  for (const shown of [page, report]) {
    await shown.fill("#search", "gene50");
    const cells = (await tableOn(shown)).find(([name]) => name === "gene501");
    await shown.click("#choose-501");
    await shown.waitForSelector('#detail h3:text("gene501, SYM501")');
    expect(await shown.locator('#detail [aria-label="text"] text').allTextContents()).toEqual(cells.slice(-6));
    expect(String(await downloaded(shown, "#save-sample-values"))).toMatch(/gene501.*wt1.*ko3/s);
  }
});

test("a workbook says what it holds, and has the level that was just typed", async () => {
  const page = await open();
  await choose(page, genesFile(scratchFolder()));
  const saving = page.waitForEvent("download");
  await page.$eval("#field-alpha", (field) => {
    field.value = "0,001";
    field.dispatchEvent(new Event("input", { bubbles: true }));
    document.getElementById("save-discoveries").click();
  });
  const path = await (await saving).path();
  expect(await readSheet(path)).toHaveLength(1);
  expect(Object.fromEntries(await readSheet(path, "About"))).toMatchObject({
    "Level α": "0.001",
    Method: "Relabelling the samples",
    Baseline: "wt",
    Rows: "Discoveries",
  });
});

test("a one-sided test says which direction it did not test", async () => {
  const folder = scratchFolder();
  const flags = ["--design", "wt,wt,wt,ko,ko,ko", "--alternative", "greater", "--report", folder.path("report.html")];
  await succeed("counts", genesFile(folder), ...flags);
  const report = await open(folder.path("report.html"));
  expect(await directionsOn(report)).toEqual(["One-sided: not tested for being up in ko", "20 down in ko"]);
  expect(await report.textContent("#meaning")).toContain("a target, not a promise");
});

test("the report of a fit shows what needs no rows", async () => {
  const folder = scratchFolder();
  const [tally, html] = ["sites.tally", "report.html"].map(folder.path);
  await succeed("tally", "fisher", folder.write("in.tsv", tablesText(2000)), "-o", tally);
  await succeed("fit", tally, "-o", folder.path("model"), "--report", html);
  const report = await open(html);
  expect(await report.textContent("#result-sentence")).toContain("among 2,000 rows");
  expect(await viewsOn(report)).toEqual(["histogram", "discoveries", "null-cdfs", "pi0"]);
  expect(await report.locator("#rows:visible, #swap:visible, #downloads:visible").count()).toBe(0);
});

test.each([
  ["no rows", "p\nNA\n", 0],
  ["one row", "chr\tpos\tp\n1\t5\t0\n", 4],
  ["only empty tables", "a\tb\tc\td\n0\t0\t0\t0\n0\t0\t0\t0\n", 4],
])("a report of %s is drawn without a fault", async (_, text, views) => {
  const folder = scratchFolder();
  const job = text.startsWith("a") ? ["fisher"] : ["adjust", "--column", "p"];
  await succeed(...job, folder.write("in.tsv", text), "--report", folder.path("report.html"));
  const report = await open(folder.path("report.html"));
  expect(await viewsOn(report)).toHaveLength(views);
  expect(await report.innerHTML("#result")).not.toMatch(/NaN|undefined/);
});
