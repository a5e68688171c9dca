import type { Page } from "playwright-core";
import { launchBrowser } from "../../test/support/browser.js";
import { Unavailable } from "./report.js";

export async function inChromium<T>(work: (page: Page, version: string) => Promise<T>): Promise<T> {
  const browser = await (async () => launchBrowser())().catch((error: Error) => {
    throw new Unavailable(`skipped: ${error.message.split("\n")[0]}`);
  });
  try {
    return await work(await browser.newPage(), browser.version());
  } finally {
    await browser.close();
  }
}
