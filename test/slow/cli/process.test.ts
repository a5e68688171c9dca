import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { ProgressBar } from "../../../src/cli/terminal/progress.js";
import { CLI, scratchFolder, shell, start, succeed, tablesText } from "../../support/cli.js";

describe.skipIf(process.platform === "win32")("the built command", () => {
  async function prepared(rows) {
    const folder = scratchFolder();
    const { stdout } = await succeed("fisher", folder.write("in.tsv", tablesText(rows)));
    return { folder, expected: stdout };
  }

  test("starts with a shebang", () => {
    expect(readFileSync(CLI, "utf8")).toMatch(/^#!\/usr\/bin\/env node\n/);
  });

  test.each([
    ["gzipped standard input", "gzip < in.tsv | cli fisher - > out.tsv"],
    [
      "a pipe given by name, and /dev/stdout",
      "cli fisher <(cat in.tsv) -o /dev/stdout --summary /dev/null | cat > out.tsv",
    ],
  ])("works with %s, and leaves no temporary file", async (_, script) => {
    const { folder, expected } = await prepared(10_000);
    expect(shell(script, folder.root).status).toBe(0);
    expect(folder.read("out.tsv")).toBe(expected);
    expect(folder.list()).toEqual(["in.tsv", "out.tsv"]);
  });

  test("writes into a FIFO without replacing it", async () => {
    const { folder, expected } = await prepared(50);
    expect(shell("mkfifo fifo; cat fifo & cli fisher in.tsv -o fifo; wait", folder.root).stdout).toBe(expected);
    expect(statSync(folder.path("fifo")).isFIFO()).toBe(true);
  });

  test("refuses to append to its own input", async () => {
    const { folder } = await prepared(50);
    expect(shell("cli fisher in.tsv >> in.tsv", folder.root).status).toBe(2);
    expect(folder.read("in.tsv")).toBe(tablesText(50));
  });

  test("ends quietly when the pipe closes, and still writes the summary", async () => {
    const { folder } = await prepared(10_000);
    const { status, stdout, stderr } = shell("cli fisher in.tsv --summary summary.json | head -c 2", folder.root);
    expect([status, stdout]).toEqual([0, "id"]);
    expect(stderr).not.toMatch(/error:|EPIPE/i);
    expect(JSON.parse(folder.read("summary.json")).m).toBe(10_000);
  });

  test("reports a failed write in one line, and keeps the earlier file", async () => {
    const { folder } = await prepared(2000);
    folder.write("out.tsv", "earlier");
    const result = shell("ulimit -f 8; cli fisher in.tsv -o out.tsv", folder.root);
    expect(result).toMatchObject({ status: 1, stderr: "error: Cannot write out.tsv: file too large.\n" });
    expect([folder.list(), folder.read("out.tsv")]).toEqual([["in.tsv", "out.tsv"], "earlier"]);
  });

  test.each(["SIGINT", "SIGTERM"])("removes its unfinished output on %s", async (signal) => {
    const { folder } = await prepared(50);
    folder.write("out.tsv", "earlier");
    // Nobody reads the FIFO, so the command waits there with its table still under the temporary name.
    spawnSync("mkfifo", [folder.path("fifo")]);
    const { child, ended } = start(["fisher", "in.tsv", "-o", "out.tsv", "--summary", "fifo"], folder.root);
    await vi.waitUntil(() => folder.list().some((name) => name.endsWith(".tmp")), { timeout: 30_000 });
    child.kill(signal);
    expect(await ended).toEqual([null, signal]);
    expect([folder.list(), folder.read("out.tsv")]).toEqual([["fifo", "in.tsv", "out.tsv"], "earlier"]);
  });
});

test.each([
  [true, ["\r\x1b[KCounting [######..................] 25%", "\r\x1b[K"]],
  [false, []],
])("a long job shows progress and then clears it only on a terminal (%s)", (isTTY, expected) => {
  const written = [];
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  const stderr = vi.spyOn(process, "stderr", "get").mockReturnValue({ isTTY, write: (text) => written.push(text) });
  vi.stubEnv("TERM", "xterm");
  const bar = new ProgressBar();
  bar.update("Counting", 0.1);
  clock.mockReturnValue(5000);
  bar.update("Counting", 0.25);
  bar.clear();
  stderr.mockRestore();
  clock.mockRestore();
  vi.unstubAllEnvs();
  expect(written).toEqual(expected);
});

test("named pipes that one writer fills in turn are all read, and a missing file beside a pipe is reported", () => {
  const folder = scratchFolder();
  const sites = Array.from({ length: 8000 }, (_, i) => `chr1\t${i + 1}\t${i + 1}\t50\t2\t2\n`);
  folder.write("sample.cov", sites.join(""));
  const { stdout, stderr } = shell(
    `mkfifo 1 2 3 4 5 6; (for pipe in 6 5 4 3 2 1; do cat sample.cov > $pipe; done) &
     cli methylation 1,2,3 4,5,6 | tail -1 | cut -f2,6-9; cli methylation 1 absent.cov; echo $?`,
    folder.root,
  );
  expect(stdout).toBe("8000\t6\t6\t6\t6\n1\n");
  expect(stderr).toContain("absent.cov");
});

test("a short write to a redirected standard output is a failure", () => {
  const folder = scratchFolder();
  folder.write("t.tsv", tablesText(2000));
  const { status, stderr } = shell("ulimit -f 20; cli fisher t.tsv > out.tsv", folder.root);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot write standard output: file too large/)]);
});
