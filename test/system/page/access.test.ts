import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder, succeed, tablesText } from "../../support/cli.js";
import { downloaded, expectReproduced, PAGE, sentenceAfter, tableOn, unfold, useBrowser } from "../../support/page.js";

const open = useBrowser();

/** Presses Tab until the control has the keyboard. */
async function tabTo(page, selector) {
  for (let presses = 0; presses < 150; presses++) {
    if (await page.evaluate((own) => document.activeElement.matches(own), selector)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`The keyboard does not reach ${selector}.`);
}

test.each([
  // Of the 26,222 simulated genes, these have a read.
  ["expression", "25,463 genes"],
  ["replicates", "sites"],
])("the example of %s works by keyboard alone at 400 px, and equals its command's output", async (design, rows) => {
  const page = await open(PAGE, { viewport: { width: 400, height: 800 } });
  const press = async (selector, key = "Enter") => {
    await tabTo(page, selector);
    await page.keyboard.press(key);
  };
  expect(await sentenceAfter(page, () => press(`#example-${design}`))).toContain(rows);
  expect(await page.isVisible("#simulated")).toBe(true);
  expect((await page.locator("#directions").boundingBox()).y).toBeLessThan(700);
  await sentenceAfter(page, () => press("#swap"));
  expect(await page.textContent("#baseline")).toContain("Compared with B");
  await press("#view-volcano .canvas", "ArrowRight");
  await page.waitForSelector("#view-volcano .tip b");
  await page.focus("#search");
  await press("#sort-effect");
  await tableOn(page);
  expect(await page.evaluate(() => document.activeElement.closest("th").ariaSort)).toBe("ascending");
  await press("#next");
  await tableOn(page);
  expect(await page.textContent("#found")).toMatch(/^21–40 of/);
  await unfold(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
  await expectReproduced(page, scratchFolder());
});

test("a narrow, dark screen gets dark colours and no sideways scrolling, and its SVG files stay light", async () => {
  const folder = scratchFolder();
  await succeed("fisher", folder.write("in.tsv", tablesText(500)), "--report", folder.path("report.html"));
  const report = await open(folder.path("report.html"), { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
  await tableOn(report);
  expect(await report.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const background = await report.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(Math.max(...background.match(/\d+/g).map(Number))).toBeLessThan(40);
  expect(String(await downloaded(report, "#save-volcano"))).toMatch(/<rect [^>]*fill="#fff/);
});

test("the policy keeps even the page's own worker from reaching a server", async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests))).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const page = await open();
  await sentenceAfter(page, () => page.click("#example-replicates"));
  // The refusals are logged as errors.
  await page.removeAllListeners("console");
  await page.context().removeAllListeners("request");
  const attempt = (url) =>
    fetch(url, { mode: "no-cors" }).then(
      () => "sent",
      () => "refused",
    );
  for (const place of [page, page.workers()[0]]) {
    expect(await place.evaluate(attempt, `http://127.0.0.1:${server.address().port}/`)).toBe("refused");
  }
  expect(requests).toBe(0);
});

test("the page works as the command writes it and as the script serves it", async () => {
  const written = scratchFolder().path("page.html");
  await succeed("page", "-o", written);
  const server = spawn(process.execPath, ["--import", "tsx", "scripts/serve-page.ts"], {
    env: { ...process.env, PORT: "0" },
  });
  onTestFinished(() => void server.kill());
  const [address] = /http:\/\/127\.0\.0\.1\S+/.exec(String(await once(server.stdout, "data")));
  for (const place of [written, address]) {
    const page = await open(place);
    expect(await sentenceAfter(page, () => page.click("#example-replicates"))).toContain("discoveries among");
  }
});
