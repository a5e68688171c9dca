import fc from "fast-check";
import { expect, test } from "vitest";
import { open, SEED } from "./support.js";

async function numbersOf(cells, options = { decimal: "." }) {
  const table = await open(`id\tvalue\n${cells.map((cell) => `1.5\t${cell}\n`).join("")}`, options);
  const values = [];
  for await (const batch of table.batches()) values.push(...batch.numbers(1));
  return values;
}

const decimal = fc
  .tuple(fc.stringMatching(/^[0-9]{1,18}$/), fc.nat(20))
  .map(([digits, at]) => (at > digits.length ? digits : `${digits.slice(0, at)}.${digits.slice(at)}`));

test("decimals of any length, with the point anywhere, are the nearest doubles", async () => {
  const cells = fc.array(
    fc.oneof({ arbitrary: decimal, weight: 9 }, { arbitrary: fc.constantFrom("NA", "-2.5", "1e3"), weight: 1 }),
    { minLength: 1, maxLength: 200, size: "max" },
  );
  await fc.assert(
    fc.asyncProperty(cells, async (own) => void expect(await numbersOf(own)).toEqual(own.map(Number))),
    SEED,
  );
});

test.each(["1.2.3", "1..2", "1.5x", "1 5"])("%s among decimals is refused", async (cell) => {
  await expect(numbersOf([...Array(40).fill("12.5"), cell])).rejects.toMatchObject({ value: cell });
});

test("so are long fractions below 1, with any number of leading zeros", async () => {
  const fraction = fc
    .tuple(fc.nat(8), fc.stringMatching(/^[0-9]{5,22}$/, { size: "max" }))
    .map(([zeros, digits]) => `0.${"0".repeat(zeros)}${digits}`);
  await fc.assert(
    fc.asyncProperty(fc.array(fraction, { minLength: 50, maxLength: 100 }), async (own) => {
      expect(await numbersOf(own, {})).toEqual(own.map(Number));
    }),
    SEED,
  );
});

test.each([2, 3, 4, 11, 12, 19])("a long fraction with a letter at place %i is refused", async (place) => {
  const cell = [..."0.001234567890123456"].with(place, "x").join("");
  await expect(numbersOf(["0.5", cell])).rejects.toMatchObject({ value: cell });
});
