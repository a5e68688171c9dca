import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { fdr, fisherTest } from "../../src/index.js";
import { simulate } from "../../src/simulate/index.js";

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc");

async function collectGarbage() {
  await nextTurn();
  gc();
}

const tables = (seed) => simulate("shallow", { rows: 2 ** 20 + seed, seed }).columns;
const bytesOf = ({ buffer }) => Buffer.from(buffer);

test("a later job takes over the row ids only of a result that nobody holds", async () => {
  const [first, second] = [tables(2), tables(1)];
  const holder = { tests: fisherTest(first) };
  const expected = bytesOf(fdr(holder.tests).adjusted);
  await collectGarbage();
  const inFreshMemory = bytesOf(fdr(fisherTest(second)).adjusted);
  expect(bytesOf(fdr(holder.tests).adjusted).equals(expected)).toBe(true);

  holder.tests = undefined;
  await collectGarbage();
  expect(bytesOf(fdr(fisherTest(second)).adjusted).equals(inFreshMemory)).toBe(true);
});
