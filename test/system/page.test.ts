import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, onTestFinished, test } from "vitest";
import {
  columnsOf,
  scratchFolder,
  shell,
  simulatedTables,
  succeed,
  TABLE_HEADER,
  tablesText,
  tsv,
} from "../support/cli.js";
import { downloaded, drop, PAGE, reaches, sentenceAfter, useBrowser, viewsOn } from "../support/page.js";

const open = useBrowser();

const ALL_VIEWS = ["histogram", "discoveries", "manhattan", "volcano", "pi0", "null-cdfs", "groups"];
const MARKUP = `</script><img src=x onerror="document.title='run'">$&<!--`;

const choose = (page, paths) => sentenceAfter(page, () => page.setInputFiles("#files", paths));

/** Runs the command that the page shows in a real shell, and compares what it writes with the download. */
async function expectReproduced(page, folder) {
  const command = (await page.textContent("#command")).replace(/^discrete-fdr/gm, "cli");
  const { status, stderr } = shell(command, folder.root);
  expect(status, stderr).toBe(0);
  expect((await downloaded(page)).equals(readFileSync(folder.path("result.tsv"))), command).toBe(true);
}

test("the example runs by keyboard alone, draws every view, and equals its command's output", async () => {
  const page = await open();
  for (const key of ["Tab", "Tab"]) await page.keyboard.press(key);
  expect(await sentenceAfter(page, () => page.keyboard.press("Enter"))).toContain("among 20,000 tests");
  expect(await page.textContent("#recognised")).toContain("Simulated");
  expect(await viewsOn(page)).toEqual(ALL_VIEWS);
  await expectReproduced(page, scratchFolder());
});

test("another level or method reads no file, and finds what the command finds", async () => {
  const folder = scratchFolder();
  const page = await open();
  await choose(page, folder.write("tables.tsv", tablesText(3000)));
  const copy = folder.write("copy.tsv", folder.read("tables.tsv"));
  rmSync(folder.path("tables.tsv"));
  await sentenceAfter(page, () => page.fill("#field-alpha", "0.3"));
  for (const method of ["bh", "weighted", "dbh-up", "adbh-down"]) {
    const sentence = await sentenceAfter(page, () => page.selectOption("#field-method", method));
    const { rejected } = columnsOf((await succeed("fisher", copy, "--method", method, "--alpha", 0.3)).stdout);
    expect(sentence).toMatch(new RegExp(`^${rejected.filter((cell) => cell === "1").length} disc.* 30%, by ${method}`));
  }
});

test("a bad level gets its message, and a good one brings the result back", async () => {
  const page = await open();
  const first = await sentenceAfter(page, () => page.click("#example"));
  await expect(sentenceAfter(page, () => page.fill("#field-alpha", "5"))).rejects.toThrow(/alpha must be/);
  expect(await sentenceAfter(page, () => page.fill("#field-alpha", "0.05"))).toBe(first);
});

test("corrected columns and tests reach the download and the command", async () => {
  const folder = scratchFolder();
  const page = await open();
  await choose(page, folder.write("-it's $mine.tsv.gz", gzipSync(tablesText(2000))));
  for (const choice of ["binomial", "versus-rest"]) {
    await page.selectOption("#field-test", choice);
    await page.selectOption("#field-column1", { label: "c" });
    await page.selectOption("#field-alternative", "greater");
    await page.selectOption("#field-midP", "yes");
    await page.fill("#field-minTotal", "5");
    await sentenceAfter(page, () => page.click("#run"));
    expect(await page.textContent("#command")).toContain("a,c --alternative greater --mid-p --min-total 5");
    await expectReproduced(page, folder);
  }
});

test("a count matrix gets its design from the names, and the user can correct it", async () => {
  const folder = scratchFolder();
  await succeed("simulate", "expression", "--rows", 1500, "-o", folder.path("genes.csv"));
  const page = await open();
  await choose(page, folder.path("genes.csv"));
  expect(await page.textContent("#command")).toContain("--design A,A,A,B,B,B");
  await page.selectOption("#field-side0", "none");
  await page.selectOption("#field-side5", "first");
  await page.fill("#field-dispersion", "0.2");
  await sentenceAfter(page, () => page.click("#run"));
  expect(await page.textContent("#command")).toContain("--columns A2,A3,B3,B1,B2 --design A,A,A,B,B --dispersion 0.2");
  await expectReproduced(page, folder);
});

test("methylation samples may be dropped one after the other", async () => {
  const folder = scratchFolder();
  const [first, second] = [1, 3].map((j) => {
    const calls = simulatedTables(500).map((row, i) => [
      "chr1",
      i + 1,
      i + 1,
      (100 * row[j]) / (row[j] + row[j + 1]),
      row[j],
      row[j + 1],
    ]);
    return folder.write(`sample${j}.cov`, tsv(calls));
  });
  const page = await open();
  await drop(page, [first]);
  await page.getByText("This is one sample").waitFor();
  expect(await sentenceAfter(page, () => drop(page, [second]))).toContain("among 500 tests");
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

test("a bad file gets the reader's message, and the page goes on working", async () => {
  const folder = scratchFolder();
  const page = await open();
  const bad = folder.write("bad.tsv", `${tablesText(2000)}last\t1\t-2\t3\t4\tbatch0\n`);
  await expect(choose(page, bad)).rejects.toThrow(/bad\.tsv, line 2002, column 3 \(b\)/);
  await expect(choose(page, folder.write("cut.gz", gzipSync(tablesText(2000)).subarray(0, 5000)))).rejects.toThrow(
    /cut\.gz/,
  );
  expect(await page.isVisible("#result")).toBe(false);
  expect(await choose(page, folder.write("good.tsv", tablesText(500)))).toContain("among 500 tests");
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
  expect(await sentenceAfter(page, () => page.click("#run"))).toContain("among 500,000 tests");

  const downloads = [];
  page.on("download", (download) => downloads.push(download));
  await cancelAt("Annotating");
  await page.click("#download");
  await reaches(page, "cancelled");
  await expectReproduced(page, folder);
  expect(downloads).toHaveLength(1);
});

test("markup in the names of files, columns, rows and chromosomes stays text in the page and the report", async () => {
  const folder = scratchFolder();
  const rows = simulatedTables(300).map(([, a, b, c, d], i) => [MARKUP + i, `<b>${i % 2}`, i + 1, a, b, c, d, "x"]);
  const path = folder.write("<img src=x>.tsv", tsv([["id", "chr", "pos", "a", "b", "c", "d", MARKUP], ...rows]));
  await succeed("fisher", path, "--method", "weighted", "--group-by", "chr", "--report", folder.path("report.html"));
  const page = await open();
  await choose(page, path);
  for (const shown of [page, await open(folder.path("report.html"))]) {
    expect(await shown.textContent("#top-rows tbody td:nth-child(2)")).toContain(MARKUP);
    expect(await shown.textContent("#top-rows th:last-child")).toBe(MARKUP);
    expect(await shown.textContent("#view-manhattan svg")).toContain("<b>1");
    expect(await shown.textContent("#command")).toContain("<img src=x>.tsv'");
    expect(await shown.locator("img, svg b").count()).toBe(0);
    expect(await shown.title()).not.toBe("run");
  }
});

test("the report shows what the page shows, and that of a fit shows the views that need no rows", async () => {
  const folder = scratchFolder();
  const [sites, tally, html] = ["sites.tsv", "sites.tally", "report.html"].map(folder.path);
  await succeed("simulate", "methylation", "--rows", 5000, "-o", sites);
  await succeed("fisher", sites, "--report", html);
  const [page, report] = [await open(), await open(html)];
  const sentence = await choose(page, sites);
  expect(await viewsOn(report)).toEqual(ALL_VIEWS);
  for (const part of ["#result-sentence", "#facts", "#top-rows"]) {
    expect(await report.textContent(part)).toBe(await page.textContent(part));
  }

  await succeed("tally", "fisher", sites, "-o", tally);
  await succeed("fit", tally, "-o", folder.path("model"), "--report", html);
  await report.reload();
  expect(await report.textContent("#result-sentence")).toBe(sentence);
  expect(await viewsOn(report)).toEqual(["histogram", "discoveries", "pi0", "null-cdfs", "groups"]);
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

test("the policy keeps even the page's own worker from reaching a server", async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests))).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const page = await open();
  await sentenceAfter(page, () => page.click("#example"));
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

test("a narrow, dark screen gets dark colours and no sideways scrolling", async () => {
  const page = await open(PAGE, { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
  await sentenceAfter(page, () => page.click("#example"));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(Math.max(...background.match(/\d+/g).map(Number))).toBeLessThan(40);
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
    expect(await sentenceAfter(page, () => page.click("#example"))).toContain("among 20,000 tests");
  }
});
