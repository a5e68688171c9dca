import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const CORE = ["wasm", "check", "laws", "classes", "pi0", "procedures", "design", "matrix"].map(
  (name) => `src/core/${name}`,
);
const BASE = ["src/core", "src/core/wasm", "src/core/check"];
const LIBRARY = ["src/core", ...CORE, "src/api"];
const APPLICATION = [...LIBRARY, "src/io", "src/threads", "src/pipeline"];

/** What each folder may import besides itself. `src/core` stands for the files directly in it. */
const ALLOWED = {
  "src/core": [],
  ...Object.fromEntries(CORE.map((folder, i) => [folder, ["src/core", ...CORE.slice(0, i)]])),
  "src/api": LIBRARY,
  "src/io": [...BASE, "src/threads"],
  "src/threads": BASE,
  "src/pipeline": APPLICATION,
  "src/simulate": LIBRARY,
  "src/views": APPLICATION,
  "src/cli": [...APPLICATION, "src/views", "src/simulate"],
  web: [...APPLICATION, "src/views", "src/simulate"],
  src: ["src/api"],
};

const folderOf = (file) =>
  Object.keys(ALLOWED)
    .filter((folder) => file.startsWith(`${folder}/`))
    .sort((first, second) => second.length - first.length)[0];

const imports = ["src", "web"]
  .flatMap((root) => readdirSync(root, { recursive: true }).map((name) => join(root, name)))
  .filter((file) => file.endsWith(".ts") && !file.includes("generated"))
  .flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"([^"\s]+)"/g)].map(([, name]) => ({ file, name })),
  );

test("imports point one way, type imports included", () => {
  const own = imports.filter(({ name }) => name.startsWith(".") && !name.endsWith("package.json"));
  const wrong = own.filter(({ file, name }) => {
    const [from, to] = [file, join(dirname(file), name)].map(folderOf);
    return from !== to && !ALLOWED[from].includes(to);
  });
  expect(own.length).toBeGreaterThan(500);
  expect(wrong).toEqual([]);
});

test("the core and the API depend on the loader alone", () => {
  const packages = imports.filter(({ file, name }) => /^src\/(core|api)\//.test(file) && !name.startsWith("."));
  expect(new Set(packages.map(({ name }) => name))).toEqual(new Set(["@assemblyscript/loader"]));
});

test("only the command and the files named for Node import it", () => {
  const users = imports.filter(({ name }) => name.startsWith("node:")).map(({ file }) => file);
  expect(users.filter((file) => !/^src\/cli\/|\/node[\w-]*\.ts$/.test(file))).toEqual([]);
});

test("no file is in a cycle of imports", () => {
  const targets = new Map();
  for (const { file, name } of imports.filter(({ name }) => name.startsWith(".")))
    targets.set(file, [...(targets.get(file) ?? []), join(dirname(file), name).replace(/\.js$/, ".ts")]);
  const [done, cycles] = [new Set(), []];
  function visit(file, path) {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (path.includes(file) || done.has(file)) return;
    for (const target of targets.get(file) ?? []) visit(target, [...path, file]);
    done.add(file);
  }
  for (const file of targets.keys()) visit(file, []);
  expect(done.size).toBeGreaterThan(250);
  expect(cycles).toEqual([]);
});
