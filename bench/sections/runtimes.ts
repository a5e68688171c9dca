import { build } from "esbuild";
import { median } from "../child/timing.js";
import { inChromium } from "../harness/browser.js";
import { HEADLINES } from "../harness/jobs.js";
import { againstOurs, type JobOnData, OWN_COLUMNS } from "../harness/lines.js";
import { timeOurs } from "../harness/ours.js";
import { duration, type Section, times } from "../harness/report.js";
import { remember } from "../harness/session.js";
import { settings } from "../harness/settings.js";

const browserScript = remember(async (): Promise<string> => {
  const { outputFiles } = await build({
    entryPoints: ["bench/child/in-browser.ts"],
    bundle: true,
    write: false,
    logLevel: "error",
  });
  return outputFiles[0].text;
});

async function chromiumCells(job: JobOnData): Promise<string[]> {
  const { seconds: inNode } = await timeOurs(job);
  return inChromium(async (page, version) => {
    const args = [job.name, job.workload.name, job.workload.rows, job.options ?? {}];
    await page.addScriptTag({ content: await browserScript() });
    await page.evaluate(`void (globalThis.timeCall = prepare(...${JSON.stringify(args)}))`);
    const calls: number[] = [];
    while (calls.length <= (settings.samples ?? 3)) {
      await page.requestGC();
      calls.push(await page.evaluate<number>("timeCall()"));
    }
    const seconds = median(calls.length > 1 ? calls.slice(1) : calls);
    return [duration(seconds), duration(calls[0]), duration(inNode), times(seconds / inNode), version];
  });
}

export const runtimes: Section = [
  {
    title: "Without SIMD",
    note: "The same source compiled without SIMD, against the usual build.",
    columns: OWN_COLUMNS.slice(0, -1),
    lines: HEADLINES.map(([label, job]) => againstOurs(label, { ...job, withoutSimd: true }, job)),
  },
  {
    title: "In Chromium",
    note: "The same kernels and rows on a page's main thread, against Node.",
    columns: ["Case", "Time", "First call", "In Node", "As long", "Chromium"],
    lines: HEADLINES.map(([label, job]) => ({ label, cells: () => chromiumCells(job) })),
  },
];
