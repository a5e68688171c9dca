import { expect } from "vitest";
import { DiscreteFdrError } from "../../../src/index.js";

/** Below this, doubles lose digits, so differences count as rounding. */
const DENORMAL = 1e-315;

export const isNear = (actual, expected, relative, absolute = DENORMAL) =>
  Object.is(actual, expected) ||
  (Number.isFinite(expected) && Math.abs(actual - expected) <= relative * Math.abs(expected) + absolute);

/** Checks a number or a column. It is cheap enough to call millions of times, which `expect` is not. */
export function expectNear(actual, expected, relative, label = "value", absolute = DENORMAL) {
  if (typeof expected === "number") {
    if (!isNear(actual, expected, relative, absolute)) expect.fail(`${label}: got ${actual}, expected ${expected}`);
    return;
  }
  if (actual?.length !== expected.length) expect.fail(`${label}: ${actual?.length} values, not ${expected.length}`);
  const bad = expected.findIndex((value, i) => !isNear(actual[i], value, relative, absolute));
  if (bad >= 0) expect.fail(`${label}[${bad}]: got ${actual[bad]}, expected ${expected[bad]}`);
}

export const expectSame = (actual, expected, label) => expectNear(actual, expected, 0, label, 0);

/** The `DiscreteFdrError` that `action` must throw. */
export function failureOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof DiscreteFdrError) return error;
    throw error;
  }
  return expect.fail("Nothing was thrown.");
}

export const warningCodes = ({ warnings }) => [...new Set(warnings.map(({ code }) => code))].sort();
