// Files of many blocks, so that every worker gets some of each stage.
import { readFileSync, statSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { Spill } from "../../src/cli/files/spill.js";
import { createStore, loadKept } from "../../src/io/store.js";
import { keptTable } from "../../src/io/table/kept-table.js";
import { columnsOf, command, scratchFolder, shell, succeed, tablesText, tsv } from "../support/cli.js";
import { open, rowsOf } from "../unit/io/support.js";

const outputOn = async (threads, ...args) => (await succeed(...args, "--threads", threads)).stdout;

test.each([
  ["fisher", "--method", "adbh-down"],
  ["fisher", "--method", "weighted", "--only-discoveries"],
  ["fisher", "--versus-rest", "a,c", "--digits", 4],
  ["binomial", "--columns", "a,c", "--local-fdr"],
])("any number of threads gives the same bytes: %s %s %s", async (job, ...flags) => {
  const file = scratchFolder().write("in.tsv.gz", gzipSync(tablesText(240_000)));
  const one = await outputOn(1, job, file, ...flags);
  expect(one.length).toBeGreaterThan(flags.includes("--only-discoveries") ? 1e5 : 5e6);
  for (const threads of [2, 3]) expect((await outputOn(threads, job, file, ...flags)) === one).toBe(true);
});

test("the first bad line is the one reported, on any number of threads", async () => {
  const lines = tablesText(240_000).split("\n");
  for (const line of [140_000, 180_000]) lines[line - 1] = "bad\t-1\t2\t3\t4\tbatch0";
  const file = scratchFolder().write("in.tsv", lines.join("\n"));
  for (const threads of [1, 3])
    expect((await command("fisher", file, "--threads", threads)).stderr).toContain("line 140000");
});

/** A cytosine report's rows, which leave out some of the positions. */
function simulatedSites(seed) {
  let state = seed;
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  const sizes = { chr2: 90_000, "a contig with a long name": 3, chr1: 50_000, chrM: 1 };
  return Object.entries(sizes).flatMap(([chromosome, size]) =>
    Array.from({ length: size }, (_, i) => [
      chromosome,
      7 * i + 1,
      "+-"[i % 2],
      below(9),
      below(1500),
      "CG",
      "CGA",
    ]).filter((_, i) => i < 2 || below(5) > 0),
  );
}

test.each(["sorted", "shuffled"])("%s samples of many pieces join as a lookup by position does", async (order) => {
  const folder = scratchFolder();
  const samples = [1, 2, 3].map(simulatedSites);
  const files = samples.map((rows, i) => {
    const scattered =
      order === "sorted" || i === 0 ? rows : rows.map((_, row) => rows[(row * 1_000_003) % rows.length]);
    return folder.write(`${i}.txt`, tsv(scattered));
  });
  const [first, second] = [samples.slice(0, 1), samples.slice(1)].map((group) => {
    const sums = new Map();
    for (const [chromosome, position, , x, y] of group.flat()) {
      const [xs, ys] = sums.get(`${chromosome} ${position}`) ?? [0, 0];
      if (x + y > 0) sums.set(`${chromosome} ${position}`, [xs + x, ys + y]);
    }
    return sums;
  });
  const expected = [...first].flatMap(([site, own]) =>
    second.has(site) ? [`${site} ${own} ${second.get(site)}`] : [],
  );
  const args = ["methylation", files[0], files.slice(1).join()];
  const text = await outputOn(1, ...args);
  const { chr, position, methylated_1: a, unmethylated_1: b, methylated_2: c, unmethylated_2: d } = columnsOf(text);
  expect(expected.length).toBeGreaterThan(100_000);
  expect(
    chr.map((name, i) => `${name} ${position[i]} ${a[i]},${b[i]} ${c[i]},${d[i]}`).join() === expected.join(),
  ).toBe(true);
  await succeed(...args, "--threads", 3, "-o", folder.path("sites.tsv.gz"));
  expect(gunzipSync(readFileSync(folder.path("sites.tsv.gz"))).toString() === text).toBe(true);
});

test("what does not fit in memory comes back from the temporary file, in any order", async () => {
  const spill = new Spill();
  const { keep } = createStore(spill, 5000);
  const blocks = [3000, 3000, 0, 70_000].map((length, i) => Uint8Array.from({ length }, (_, at) => at * 7 + i));
  const kept = blocks.map(keep);
  expect(spill.size).toBe(73_000);
  for (const i of [3, 0, 2, 1, 3]) expect(await loadKept(kept[i])).toEqual(blocks[i]);
  spill.close();
});

test("a packed table is read again until one pass is complete, and later passes still give its rows", async () => {
  const packed = await open(gzipSync("x\n1\n2\n"));
  const blocks = vi.fn(packed.blocks);
  const table = keptTable({ ...packed, blocks }, createStore().keep);
  for await (const _ of table.batches()) break;
  for (const _ of [1, 2]) expect(await rowsOf(table)).toEqual([["1"], ["2"]]);
  expect(blocks).toHaveBeenCalledTimes(2);
});

test("threads that start before the flags are read change no result, and hold up no command that needs none", async () => {
  const folder = scratchFolder();
  const file = folder.write("in.tsv", tablesText(400_000));
  expect(statSync(file).size).toBeGreaterThan(2 ** 23);
  const expected = await outputOn(1, "fisher", file, "--only-discoveries");
  for (const flags of ["", "--threads 3", "--threads=2 --threads 1"]) {
    expect(shell(`cli fisher in.tsv --only-discoveries ${flags} -o out.tsv`, folder.root).status).toBe(0);
    expect(folder.read("out.tsv") === expected).toBe(true);
  }
  expect(["--help", "--unknown"].map((flag) => shell(`cli fisher in.tsv ${flag}`, folder.root).status)).toEqual([0, 2]);
});
