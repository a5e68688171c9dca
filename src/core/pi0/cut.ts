// True nulls spread their p-values up to 1. A list that stops well short of that was probably filtered.
import { type ProcedureInput, rowsAbove, testedClassesOf } from "../classes/procedure-input.js";
import type { TestedClasses } from "../classes/tested-classes.js";
import { type Warning, warning } from "../errors.js";
import { countTiedOrBelow } from "../ties.js";
import { core } from "../wasm/generated/core.js";
import { brief, ENOUGH_ROWS } from "./safeguards.js";

/** A cut above this changes an estimate by too little to matter. */
const NEAR_ONE = 0.95;
const UNBELIEVABLE = 1e-6;
/** The least chance that a row near the largest p-value is credited with, since false nulls thin out as p grows. */
const LEAST_CHANCE = 1 / 3;
const LEAST_ROWS = Math.log(UNBELIEVABLE) / Math.log(LEAST_CHANCE);
const GLANCES = 200;

/** Nearly every input shows a large p-value at a glance, which saves a pass over it. */
function reachesOne(pValues: ProcedureInput): boolean {
  const { p } = pValues;
  const stride = Math.ceil(p.length / GLANCES);
  for (let i = p.length - 1; i >= 0; i -= stride) if (Number(p[i]) > NEAR_ONE) return true;
  return rowsAbove(pValues, NEAR_ONE) > 0;
}

/** Σ F(t). */
function expectedUpTo(tested: TestedClasses, t: number): number {
  const { lawRows, lawCount, size } = tested;
  return t * size - core.run(({ call }) => call.sumShortfall(tested.cdfAt(t), lawRows, lawCount, t));
}

/** Mid-p values stop short of 1 by nature, from 0.75 on. Without their laws, they are told by a value that many rows share. */
function seemsMidP({ isUniform, ranking }: TestedClasses, from: number): boolean {
  const { values, cumulative } = ranking;
  if (!isUniform || values[values.length - 1] < 0.75) return false;
  const sizes = cumulative.map((rows, rank) => rows - (cumulative[rank - 1] ?? 0)).subarray(from);
  const mean = sizes.reduce((sum, size) => sum + size) / sizes.length;
  return sizes.some((size) => size > 3 * mean + 4);
}

function isCut(tested: TestedClasses, largest: number): boolean {
  const { size, ranking } = tested;
  const expected = expectedUpTo(tested, largest);
  if (size >= ENOUGH_ROWS && largest < 0.5 && expected < 0.75 * size) return true;
  // Were the values from half the largest on those of true nulls, each would have this chance to be no larger. Ties count once.
  const from = countTiedOrBelow(ranking.values, largest / 2);
  const below = expectedUpTo(tested, largest / 2);
  const chance = Math.max(LEAST_CHANCE, (expected - below) / (size - below));
  return chance ** (ranking.values.length - from) < UNBELIEVABLE && !seemsMidP(tested, from);
}

/** A warning if the largest p-value is too small to be believed. */
export function cutWarning(pValues: ProcedureInput, consequence: string): Warning | undefined {
  if (pValues.size < LEAST_ROWS || reachesOne(pValues)) return undefined;
  const tested = testedClassesOf(pValues);
  const largest = tested.ranking.values.at(-1) ?? 1;
  if (!isCut(tested, largest)) return undefined;
  const message = `The largest of ${tested.size} p-values is ${brief(largest)}, so the list seems filtered or cut${consequence}. If it is, give every row, or the number of tests in all with the option ‹tests›.`;
  return warning(CUT, message);
}

export const CUT = "no-large-p";
