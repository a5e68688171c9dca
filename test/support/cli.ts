import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished, vi } from "vitest";
import { run } from "../../src/cli/program.js";

export const CLI = resolve(import.meta.dirname, "../../dist/cli.js");

/** A folder that is removed after the present test. */
export function scratchFolder() {
  const root = mkdtempSync(join(tmpdir(), "discrete-fdr-test-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name) => join(root, name);
  return {
    root,
    path,
    write(name, content) {
      writeFileSync(path(name), content);
      return path(name);
    },
    read: (name) => readFileSync(path(name), "utf8"),
    list: () => readdirSync(root).sort(),
  };
}

/** Runs the command in this process, which is much quicker than starting one. */
export async function command(...args) {
  const chunks = { stdout: [], stderr: [] };
  const spies = Object.keys(chunks).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((chunk, done) => {
      chunks[name].push(Buffer.from(chunk));
      done?.();
      return true;
    }),
  );
  try {
    const status = await run(args.map(String));
    return { status, stdout: Buffer.concat(chunks.stdout).toString(), stderr: Buffer.concat(chunks.stderr).toString() };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** The same, for a run that must succeed. */
export async function succeed(...args) {
  const result = await command(...args);
  if (result.status !== 0) throw new Error(`Exit status ${result.status}: ${result.stderr}`);
  return result;
}

/** The JSON summary of a run, with its output and standard error. */
export async function summaryOf(...args) {
  const folder = scratchFolder();
  const result = await succeed(...args, "--summary", folder.path("summary.json"));
  return { ...JSON.parse(folder.read("summary.json")), ...result };
}

/** Runs a shell script in which `cli` is the built command. */
export function shell(script, cwd) {
  const env = { ...process.env, TMPDIR: cwd, NODE: process.execPath, CLI };
  return spawnSync("bash", ["-o", "pipefail", "-c", `cli() { "$NODE" "$CLI" "$@"; }; ${script}`], {
    cwd,
    env,
    encoding: "utf8",
  });
}

/** Starts the built command. `ended` gives its exit status and signal. */
export function start(args, cwd) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, TMPDIR: cwd } });
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, ended: once(child, "exit") };
}

export const tsv = (rows) => rows.map((row) => `${row.join("\t")}\n`).join("");

/** Tab-separated output as columns of text, by name. */
export function columnsOf(text) {
  const [header, ...rows] = text
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"));
  return Object.fromEntries(header.map((name, j) => [name, rows.map((row) => row[j])]));
}

/** Simulated rows of id, a, b, c, d and batch. Every eighth has a real difference. */
export function simulatedTables(count, seed = 1) {
  let state = seed;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const sample = (level) => {
    const depth = 1 + Math.floor(random() * 30);
    const hits = Array.from({ length: depth }, random).filter((value) => value < level).length;
    return [hits, depth - hits];
  };
  return Array.from({ length: count }, (_, i) => {
    const level = random();
    return [`site${seed}_${i}`, ...sample(level), ...sample(i % 8 === 0 ? 1 - level : level), `batch${i % 3}`];
  });
}

export const TABLE_HEADER = ["id", "a", "b", "c", "d", "batch"];

export const tablesText = (count) => tsv([TABLE_HEADER, ...simulatedTables(count)]);
