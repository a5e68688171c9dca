import { pathToFileURL } from "node:url";
import { inChromium } from "../harness/browser.js";
import { count, duration, type Section } from "../harness/report.js";
import { SHALLOW, textFileOf } from "../harness/workloads.js";

const PATIENCE_MS = 600_000;

async function dropFile(): Promise<string[]> {
  const file = await textFileOf(SHALLOW);
  return inChromium(async (page) => {
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(pathToFileURL("dist/page.html").href);
    const start = performance.now();
    const timeUntil = async (selector: string): Promise<string> => {
      const failed = page.locator('#status[data-state="failed"]');
      await page.locator(selector).or(failed).first().waitFor({ state: "attached" });
      const seconds = (performance.now() - start) / 1e3;
      if (await failed.count()) throw new Error(`The page failed: ${await page.textContent("#error")}`);
      return duration(seconds);
    };
    await page.setInputFiles("#files", file);
    return [await timeUntil("#result-sentence:visible"), await timeUntil('#status[data-state="done"]')];
  });
}

export const page: Section = [
  {
    title: "The page",
    note: `A TSV file of ${count(SHALLOW.rows)} simulated shallow tables, given once to the built page in Chromium.`,
    columns: ["Case", "Until the result", "Until the plots"],
    lines: [{ label: "`fisher`", cells: dropFile }],
  },
];
