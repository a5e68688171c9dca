import fc from "fast-check";
import { expect, test } from "vitest";
import { RowTable } from "../../../src/views/run/row-table.js";
import { CHANGES } from "../../../src/views/run/types.js";

const RUNS = { seed: 11, numRuns: 60 };
const ALL = { search: "", changes: 15, sort: "row", isDescending: false, start: 0, count: Infinity } as const;

const quoted = (cell) => (/^"|[\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** The first column is a label, and each chunk has three rows. */
function tableOf(lines, numeric, others = {}) {
  const chunks = Array.from({ length: Math.ceil(lines.length / 3) }, (_, i) => lines.slice(3 * i, 3 * i + 3)).map(
    (own) => ({
      text: new TextEncoder().encode(own.map((cells) => `${cells.map(quoted).join("\t")}\n`).join("")),
      rows: own.length,
    }),
  );
  const columns = numeric.map((isNumeric, j) => ({ name: "", role: j === 0 ? "label" : "input", isNumeric }));
  const table = new RowTable({ columns, chunks, logP: new Float64Array(lines.length), ...others });
  table.decide({ rejected: new Uint8Array(lines.length) });
  return table;
}

const rowsOf = (table, query) => table.find({ ...ALL, ...query }).rows.map(({ row }) => row);
const texts = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 24, size: "max" });

test("cells come back as they were, and a search finds those of the columns of words", () => {
  const cell = texts("a", "B", "1", "é", "\t", "\n", '"');
  const lines = fc.array(fc.tuple(cell, fc.constantFrom("1", "11"), cell), { maxLength: 20 });
  const word = fc.string({ unit: fc.constantFrom("A", "b", "1", "é"), minLength: 1, maxLength: 2 });
  const property = fc.property(lines, word, (rows, search) => {
    const table = tableOf(rows, [false, true, false]);
    expect(table.find(ALL).rows.map(({ cells }) => cells)).toEqual(rows);
    const has = (text) => text.toLowerCase().includes(search.toLowerCase());
    const isWhole = (i) => [0, 2].some((j) => rows[i][j].toLowerCase() === search.toLowerCase());
    const holding = [...rows.keys()].filter((i) => has(rows[i][0]) || has(rows[i][2]));
    expect(rowsOf(table, { search })).toEqual([...holding.filter(isWhole), ...holding.filter((i) => !isWhole(i))]);
  });
  fc.assert(property, RUNS);
});

test("names sort as a collator with numbers has them, and numbers by value with the missing last", () => {
  const { compare } = new Intl.Collator("en", { numeric: true, sensitivity: "base" });
  const name = fc
    .tuple(fc.constantFrom("", "alongsharedprefix"), texts("a", "B", "b", "0", "1", "9"))
    .map((parts) => parts.join(""));
  const number = fc.constantFrom("-Inf", "-2.5", "0", "1e-7", "0,5", "3", "10", "Inf", "NA");
  const property = fc.property(
    fc.array(fc.tuple(name, number), { maxLength: 80, size: "max" }),
    fc.boolean(),
    (rows, isDescending) => {
      const table = tableOf(rows, [false, true]);
      const sign = isDescending ? -1 : 1;
      const value = (i) => sign * Number(rows[i][1].replace(",", ".").replace("Inf", "1e99"));
      const key = (i) => (Number.isNaN(value(i)) ? 1e300 : value(i));
      expect(rowsOf(table, { sort: 0, isDescending })).toEqual(
        [...rows.keys()].sort((i, j) => sign * compare(rows[i][0], rows[j][0])),
      );
      expect(rowsOf(table, { sort: 1, isDescending })).toEqual([...rows.keys()].sort((i, j) => key(i) - key(j)));
    },
  );
  fc.assert(property, RUNS);
});

test("a search in quotes finds only whole cells", () => {
  const table = tableOf([["gene10"], ["Gene1"], ["a gene1"], ["x\ty"]], [false]);
  expect(['"gene1"', '"x\ty"'].map((search) => rowsOf(table, { search }))).toEqual([[1], [3]]);
});

test("a list finds its whole names, one row stands for its namesakes, and the filter says what it hides", () => {
  const table = tableOf([["TP53"], ["TP53I3"], ["ESR1"], ["ESR1"]], [false]);
  for (const search of ["TP53, ESR1", "tp53 esr1"]) expect(rowsOf(table, { search })).toEqual([0, 2, 3]);
  expect(rowsOf(table, { search: '"ESR1"', only: 3 })).toEqual([3]);
  expect(table.find({ ...ALL, search: "TP53", changes: CHANGES.up })).toMatchObject({ found: 0, hidden: 2 });
});

test("a chromosome may be spelled with or without chr", () => {
  const table = tableOf(
    [
      ["chr3", "150"],
      ["3", "160"],
      ["13", "150"],
    ],
    [false, true],
    { range: [0, 1, 1] },
  );
  for (const search of ["3:100-200", "chr3:100-200"]) expect(rowsOf(table, { search })).toEqual([0, 1]);
});

test("a range finds the regions that reach into it, on that chromosome alone", () => {
  const regions = [
    ["chr1", "1", "1000"],
    ["chr1", "1001", "2000"],
    ["chr10", "1", "1000"],
    ["chr1", "5001", "6000"],
  ];
  const table = tableOf(regions, [false, true, true], { range: [0, 1, 2] });
  const found = ["Chr1:1,000-1,001", "chr1:1500", "chr1:", "chr2:1-9"].map((search) => rowsOf(table, { search }));
  expect(found).toEqual([[0, 1], [1], [0, 1, 3], []]);
});

test("other decisions change the directions, the filter and the order of adjusted values", () => {
  const table = tableOf([["a"], ["b"], ["c"], ["d"]], [false], {
    effects: Float64Array.of(1, -Infinity, Number.NaN, 2),
  });
  const query = { sort: "adjusted", changes: CHANGES.up + CHANGES.undirected };
  expect(table.decide({ rejected: Uint8Array.of(1, 1, 1, 0), adjusted: Float64Array.of(3, 2, 1, 4) })).toEqual({
    up: 1,
    down: 1,
  });
  expect(rowsOf(table, query)).toEqual([2, 0]);
  expect(table.decide({ rejected: Uint8Array.of(1, 0, 1, 1), adjusted: Float64Array.of(1, 4, 3, 2) })).toEqual({
    up: 2,
    down: 0,
  });
  expect(rowsOf(table, query)).toEqual([0, 3, 2]);
  expect(table.find({ ...ALL, ...query, start: 1, count: 1 })).toMatchObject({ rows: [{ cells: ["d"] }], found: 3 });
});
