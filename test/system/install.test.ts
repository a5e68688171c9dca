import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, test } from "vitest";

const root = resolve(import.meta.dirname, "../..");
const folder = mkdtempSync(join(tmpdir(), "discrete-fdr-install-"));
const clone = join(folder, "clone");

// `npm run` exports its own project's location, which would send a nested npm back to this tree.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name)),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
const npm = (cwd, ...args) => run(cwd, "npm", ...args, "--prefer-offline", "--no-audit", "--no-fund");

// R: fisher.test(matrix(c(18, 12, 16, 14), 2))$p.value
const EXPECTED_P = 0.7947745256391849;
const PRINT_P = "console.log(fisherTest({ a: [18], b: [16], c: [12], d: [14] }).p[0])";

function packed() {
  npm(clone, "ci", "--ignore-scripts");
  return join(folder, npm(clone, "pack", "--pack-destination", folder).trim().split("\n").at(-1));
}

beforeAll(() => run(folder, "git", "clone", "--quiet", root, clone));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe.each([
  ["tarball", packed],
  ["git-url", () => `git+${pathToFileURL(clone)}`],
])("installed from a %s", (name, specifier) => {
  const project = join(folder, name);
  const installed = join(project, "node_modules/discrete-fdr");
  const node = (...args) => run(project, process.execPath, ...args);

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    npm(project, "install", specifier());
  });

  test("the import works", () => {
    const p = node("--input-type=module", "-e", `import { fisherTest } from "discrete-fdr"; ${PRINT_P}`);
    expect(Number(p)).toBeCloseTo(EXPECTED_P, 12);
  });

  test.runIf(process.features.require_module)("require works", () => {
    const p = node("--input-type=commonjs", "-e", `const { fisherTest } = require("discrete-fdr"); ${PRINT_P}`);
    expect(Number(p)).toBeCloseTo(EXPECTED_P, 12);
  });

  test("every entry point loads and exports something", () => {
    const { exports } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    for (const entry of Object.keys(exports).filter((path) => exports[path].types)) {
      const script = `import("discrete-fdr${entry.slice(1)}").then((names) => console.log(Object.keys(names).length))`;
      expect(Number(node("-e", script)), entry).toBeGreaterThan(0);
    }
  });

  test("the command works", () => {
    writeFileSync(join(project, "table.tsv"), "a\tb\tc\td\n18\t16\t12\t14\n");
    const output = run(project, join(project, "node_modules/.bin/discrete-fdr"), "fisher", "table.tsv");
    const [header, row] = output.split("\n").map((line) => line.split("\t"));
    expect(Number(row[header.indexOf("p")])).toBeCloseTo(EXPECTED_P, 5);
  });

  test("the types accept a right call and refuse a wrong one", () => {
    const source = `import { fdr } from "discrete-fdr";
      export const count: number = fdr([0.01, 0.5], { alpha: 0.1 }).discoveries;
      // @ts-expect-error
      fdr([0.01, 0.5], { alpha: "high" });`;
    writeFileSync(join(project, "use.ts"), source);
    const tsc = join(root, "node_modules/.bin/tsc");
    expect(run(project, tsc, "--noEmit", "--strict", "--module", "nodenext", "use.ts")).toBe("");
  });

  test("publint finds no fault", async () => {
    const { messages } = await publint({ pkgDir: installed, pack: false, level: "warning" });
    expect(messages).toEqual([]);
  });
});
