// Playwright drives only its own build of Firefox, so this test alone uses Puppeteer.
import { existsSync, mkdirSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { launch } from "puppeteer-core";
import { readSheet } from "read-excel-file/node";
import { expect, onTestFinished, test } from "vitest";
import { findBrowser } from "../../support/browser.js";
import { scratchFolder, shell, succeed } from "../../support/cli.js";
import { PAGE } from "../../support/page.js";

const PATIENCE = { timeout: 120_000 };

function launchWith(browser, folder) {
  if (browser === "chrome") {
    const args = ["--no-sandbox", "--disable-gpu", "--disable-component-update"];
    const downloadBehavior = { policy: "allow", downloadPath: folder } as const;
    return launch({ browser, executablePath: findBrowser("CHROMIUM"), args, downloadBehavior });
  }
  const extraPrefsFirefox = { "browser.download.folderList": 2, "browser.download.dir": folder };
  return launch({ browser, executablePath: findBrowser("FIREFOX"), extraPrefsFirefox });
}

test.each([
  ["firefox", 1],
  ["firefox", 2],
  ["chrome", 1.25],
  ["chrome", 2],
])(
  "in %s at a device scale of %d, files give the command's result, and a click opens the dot that is named",
  async (name, scale) => {
    const folder = scratchFolder();
    await succeed("simulate", "replicates", "--rows", 5000, "--sample-files", folder.path("{}.cov.gz"));
    for (const [i, sample] of ["A1", "A2", "A3", "B1", "B2", "B3"].entries())
      shell(`mv ${sample}.cov.gz ${i < 3 ? "control" : "treated"}${(i % 3) + 1}.cov.gz`, folder.root);
    const files = folder.list().map(folder.path);
    mkdirSync(folder.path("saved"));
    const browser = await launchWith(name, folder.path("saved"));
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error));
    page.setDefaultTimeout(PATIENCE.timeout);
    await page.setViewport({ width: 1280, height: 800, deviceScaleFactor: scale });
    const textOf = (selector) => page.$eval(selector, (node) => node.textContent);
    async function saved(button, file) {
      const path = folder.path(`saved/${file}`);
      await page.$eval(button, (node) => node.click());
      await expect.poll(() => existsSync(path) && statSync(path).size > 0, PATIENCE).toBe(true);
      return path;
    }

    await page.goto(pathToFileURL(PAGE).href);
    expect(await page.evaluate("devicePixelRatio")).toBe(scale);
    await (await page.$("input#files")).uploadFile(...files);
    await page.waitForSelector('#status:is([data-state="done"], [data-state="failed"])');
    expect(await textOf("#error")).toBe("");
    const discoveries = Number(/^[\d,]+/.exec(await textOf("#result-sentence"))[0].replace(",", ""));
    expect(discoveries).toBeGreaterThan(50);
    expect(await readSheet(await saved("#save-discoveries", "discoveries.xlsx"))).toHaveLength(discoveries + 1);
    await saved("#save-volcano", "volcano.svg");
    expect(folder.read("saved/volcano.svg")).toContain("treated vs control");
    await saved("#download-result-csv", "result.csv");
    const command = (await textOf("#command")).replace(/^discrete-fdr/, "cli");
    expect(shell(`${command} --report report.html`, folder.root).status).toBe(0);
    const [ours, theirs] = ["saved/result.csv", "result.csv"].map((file) => folder.read(file).replace(/.*/, ""));
    expect(ours === theirs).toBe(true);

    for (const place of [undefined, folder.path("report.html")]) {
      if (place) await page.goto(pathToFileURL(place).href);
      // The dots are dense here, and the pointer is between pixels.
      for (let step = 0; step < 8; step++) {
        await page.$eval("#view-genome", (node) => node.scrollIntoView({ block: "center" }));
        const { x, y, width, height } = await (await page.$("#view-genome svg")).boundingBox();
        await page.mouse.move(1, 1);
        await page.waitForSelector("#view-genome .tip b", { hidden: true });
        await page.mouse.move(x + width * (0.2 + 0.0713 * step), y + height - 52.4);
        const named = await (await page.waitForSelector("#view-genome .tip b")).evaluate((node) => node.textContent);
        await page.mouse.down();
        await page.mouse.up();
        await page.waitForSelector('#rows[aria-busy="false"]');
        const rows = await page.$$eval("#rows tbody tr", (all) =>
          all.map((row) => [
            `${row.cells[0].textContent}:${row.cells[1].textContent}`,
            row.getBoundingClientRect().top > 0 && row.getBoundingClientRect().bottom < innerHeight,
          ]),
        );
        expect(rows).toEqual([[named, true]]);
      }
    }
    expect(faults).toEqual([]);
  },
);
