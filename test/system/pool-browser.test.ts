import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { fdr, fisherTest } from "../../src/index.js";
import { simulate } from "../../src/simulate/index.js";
import { launchBrowser } from "../support/browser.js";

const PAGE = `
  import { createPool } from "discrete-fdr/pool";
  import { simulate } from "discrete-fdr/simulate";
  globalThis.run = async () => {
    const pool = createPool({ threads: 2 });
    const counts = simulate("shallow", { rows: 50000 }).columns;
    const { adjusted } = await pool.analyze({ test: "fisher", counts, method: "weighted" });
    const code = await pool.analyze({ test: "p-values", counts: { p: [2] } }).catch((error) => error.code);
    await pool.close();
    return { adjusted: [...adjusted], code, crossOriginIsolated };
  };`;

test("the pool splits a job across web workers on a page without cross-origin isolation", async () => {
  const { outputFiles } = await build({
    stdin: { contents: PAGE, resolveDir: "." },
    bundle: true,
    write: false,
    logLevel: "error",
  });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const { adjusted } = fdr(fisherTest(simulate("shallow", { rows: 50_000 }).columns), { method: "weighted" });
  expect(await page.evaluate("run()")).toEqual({
    adjusted: [...adjusted],
    code: "invalid-p-value",
    crossOriginIsolated: false,
  });
});
