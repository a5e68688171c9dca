import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "./browser.js";
import { shell } from "./cli.js";

export const PAGE = resolve(import.meta.dirname, "../../dist/page.html");

/** Gives a way to open an HTML file. Each test then also checks that it threw no error and asked for no address. */
export function useBrowser() {
  let browser: Awaited<ReturnType<typeof launchBrowser>>;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  return async (path = PAGE, options = {}) => {
    const page = await browser.newPage(options);
    const url = path.startsWith("http") ? path : pathToFileURL(path).href;
    const faults = [];
    page.setDefaultTimeout(Number(process.env.PAGE_TIMEOUT ?? 120_000));
    page.on("pageerror", ({ message }) => faults.push(message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.context().on("request", (request) => {
      if (request.url() !== url && !/^(blob|data):/.test(request.url())) faults.push(request.url());
    });
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

export const reaches = (page, state) => page.waitForSelector(`#status[data-state="${state}"]`, { state: "attached" });

/** Does something that starts work, and gives the result's sentence once that is done. */
export async function sentenceAfter(page, action) {
  await page.evaluate(() => document.getElementById("status").removeAttribute("data-state"));
  await action();
  await page.waitForSelector('#status:is([data-state="done"], [data-state="failed"])', { state: "attached" });
  if (await page.isVisible("#error")) throw new Error(await page.textContent("#error"));
  return page.textContent("#result-sentence");
}

/** Drops files on the page, as from a file manager. */
export async function drop(page, paths) {
  const files = paths.map((path) => [basename(path), readFileSync(path).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((encoded) => {
    const transfer = new DataTransfer();
    for (const [name, text] of encoded) {
      transfer.items.add(new File([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))], name));
    }
    return transfer;
  }, files);
  await page.dispatchEvent("#drop-zone", "drop", { dataTransfer });
}

export const choose = (page, paths) => sentenceAfter(page, () => page.setInputFiles("#files", paths));

/** Adds files, and gives what the page asks before it will run. */
export async function askedAfter(page, action) {
  await page.evaluate(() => document.getElementById("status").removeAttribute("data-state"));
  await action();
  await page.waitForSelector('#status:is([data-state="idle"], [data-state="done"], [data-state="failed"])', {
    state: "attached",
  });
  expect(await page.getAttribute("#status", "data-state"), await page.textContent("#error")).toBe("idle");
  return page.textContent("#status");
}

export const offer = (page, paths) => askedAfter(page, () => page.setInputFiles("#files", paths));

/** The name and the cells of each row of the sheet, with a dash before one that is not used. */
export const sheetOn = (page) =>
  page.$$eval("#recognised tbody tr", (rows) =>
    rows.map((row) => {
      const cells = [...row.querySelectorAll('[id^="cell"]')].map(({ value }) => value).filter(Boolean);
      const name = row.cells[1].firstChild.value ?? row.cells[1].textContent;
      return `${row.querySelector("input").checked ? "" : "-"}${[name, ...cells].join(" ")}`;
    }),
  );

export const run = (page) => sentenceAfter(page, () => page.click("#run"));

/** Opens every folded part. */
export const unfold = (page) => page.$$eval("details", (all) => all.map((details) => details.setAttribute("open", "")));

export async function downloaded(page, button = "#download-result-csv") {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path());
}

/** Runs the command that the page shows in a real shell, and compares what it writes with the download. */
export async function expectReproduced(page, folder) {
  const command = (await page.textContent("#command")).replace(/^discrete-fdr/gm, "cli");
  const { status, stderr } = shell(command, folder.root);
  expect(status, stderr).toBe(0);
  // The command names the columns of methylation samples after their groups, and the page by the sheet.
  const rowsOf = (text) => (command.includes("cli methylation") ? text.slice(text.indexOf("\n")) : text);
  const [ours, theirs] = [String(await downloaded(page)), folder.read("result.csv")].map(rowsOf);
  expect(ours.slice(0, 1000), command).toBe(theirs.slice(0, 1000));
  expect(ours === theirs, command).toBe(true);
}

export const viewsOn = (page) =>
  page.$$eval("figure:has(svg)", (figures) => figures.map(({ id }) => id.replace("view-", "")));

/** The cells of the table's rows, once it has answered. */
export async function tableOn(page) {
  await page.waitForSelector('#rows[aria-busy="false"]');
  return page.$$eval("#rows tbody tr", (rows) => rows.map(({ cells }) => [...cells].map((cell) => cell.textContent)));
}

export const directionsOn = (page) => page.locator("#directions li").allTextContents();
