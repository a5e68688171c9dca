import { expect, test } from "vitest";
import { scratchFolder, succeed, tablesText, tsv } from "../../support/cli.js";
import {
  choose,
  directionsOn,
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
    return [`gene${i}`, ...[wt, wt, wt, ko, ko, ko].map((mean, j) => mean + ((i * (j + 3) + j * j) % 11))];
  });
  return folder.write("genes.tsv", tsv([["gene", "wt1", "wt2", "wt3", "ko1", "ko2", "ko3"], ...rows]));
}

async function pageAndReport() {
  const folder = scratchFolder();
  const [page, html] = [await open(), folder.path("report.html")];
  const genes = genesFile(folder);
  await choose(page, genes);
  await succeed("counts", genes, "--design", "wt,wt,wt,ko,ko,ko", "--method", "adbh-down", "--report", html);
  return { folder, page, report: await open(html) };
}

test("the page and the report say the same: first what went up and down, from either baseline", async () => {
  const { folder, page, report } = await pageAndReport();
  for (const part of ["#result-sentence", "#facts", "#rows", "#samples"]) {
    expect(await report.textContent(part)).toBe(await page.textContent(part));
  }
  for (const shown of [page, report]) {
    expect(await viewsOn(shown)).toEqual(["volcano", "ma", "histogram", "discoveries", "null-cdfs"]);
    expect(await directionsOn(shown)).toEqual(["100 up in ko", "20 down in ko"]);
    await (shown === page ? sentenceAfter(page, () => page.click("#swap")) : report.click("#swap"));
    expect(await directionsOn(shown)).toEqual(["20 up in wt", "100 down in wt"]);
    expect(await shown.textContent("#view-volcano svg")).toContain("log₂ fold change, wt vs ko");
    await shown.click("#sort-effect");
    const [[name, change, effect]] = await tableOn(shown);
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
    await shown.fill("#search", "absent");
    expect([await tableOn(shown), await shown.textContent("#found")]).toEqual([[], "No gene matches."]);
  }
});

test("a dot is named by the arrow keys and by the pointer, and leads to its row", async () => {
  const { page, report } = await pageAndReport();
  for (const shown of [page, report]) {
    const [[best]] = await tableOn(shown);
    const name = shown.locator("#view-volcano .tip b");
    await shown.focus("#view-volcano .canvas");
    await shown.keyboard.press("ArrowRight");
    expect(await name.textContent()).toBe(best);
    const { x, y, width } = await shown.locator("#view-volcano .ring").boundingBox();
    await shown.keyboard.press("Escape");
    await name.waitFor({ state: "detached" });
    await shown.mouse.move(x + width / 2, y + width / 2);
    expect(await name.textContent()).toBe(best);
    await shown.mouse.click(x + width / 2, y + width / 2);
    expect([await shown.inputValue("#search"), (await tableOn(shown))[0][0]]).toEqual([`"${best}"`, best]);
  }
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
