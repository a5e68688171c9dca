import { choice, invalidOption } from "../../core/check/options.js";
import { DiscreteFdrError } from "../../core/errors.js";
import type { Shape, TestOptions } from "../../core/laws/law.js";
import { filledOptions, type Nulls, nullsOf } from "../../core/laws/nulls.js";
import { LAWS, type LawName, lawOf } from "../../core/laws/table.js";

export type TestName = Exclude<LawName, "custom">;
const TEST_NAMES = (Object.keys(LAWS) as LawName[]).filter((name) => !lawOf(name).takesSupports) as TestName[];

export interface StreamOptions extends TestOptions {
  oddsRatio?: number;
  probability?: number;
  minOddsRatio?: number;
}

/** What the parts of one analysis must have in common. */
export interface Setup {
  readonly test: TestName;
  /** The test's options, with the defaults filled in. */
  readonly options: Readonly<StreamOptions>;
  /** The caller's own settings, such as filters. */
  readonly labels: Readonly<Record<string, string>>;
  /** The lengths of the test's lists. It is empty until the first rows tell. */
  readonly shape: Shape;
}

function checkShape(test: TestName, shape: unknown): Shape {
  const { columns, listLimit } = lawOf(test);
  const lists = Object.values(columns).filter(({ kind }) => kind === "list").length;
  const isLength = (length: unknown): boolean => Number.isInteger(length) && (length as number) > 0;
  if (Array.isArray(shape) && [0, lists].includes(shape.length) && shape.every(isLength)) {
    if (shape.reduce((sum, length) => sum + length, 0) <= (listLimit?.most ?? 0)) return shape;
  }
  throw invalidOption("shape", "the lengths of the test's lists", shape);
}

export function checkSetup(test: unknown, options: object, labels: unknown = {}, shape: unknown = []): Setup {
  const name = choice("test", test ?? null, TEST_NAMES, "fisher");
  const filled = filledOptions(name, options);
  const entries = typeof labels === "object" && labels !== null ? Object.entries(labels) : undefined;
  if (!entries?.every(([, value]) => typeof value === "string"))
    throw invalidOption("labels", "an object of strings", labels);
  entries.sort(([first], [second]) => (first < second ? -1 : 1));
  return {
    test: name,
    options: Object.freeze(filled),
    labels: Object.freeze(Object.fromEntries(entries)),
    shape: checkShape(name, shape),
  };
}

export function checkSameSetup(first: Setup, second: Setup): void {
  const refuseIfDifferent = (name: string, own: unknown, other: unknown): void => {
    if (own === other) return;
    const message = `The tallies were made with different settings: ${name} is ${own ?? "unset"} in one and ${other ?? "unset"} in the other.`;
    throw new DiscreteFdrError("incompatible-tallies", message);
  };
  refuseIfDifferent("the test", first.test, second.test);
  for (const field of ["options", "labels"] as const) {
    const [own, other] = [first, second].map((setup) => new Map<string, unknown>(Object.entries(setup[field])));
    for (const name of new Set([...own.keys(), ...other.keys()]))
      refuseIfDifferent(name, own.get(name), other.get(name));
  }
  if (first.shape.length > 0 && second.shape.length > 0) {
    const [own, other] = [first, second].map(({ shape }) => shape.join(" and "));
    refuseIfDifferent(`the number of ${lawOf(first.test).listLimit?.items}`, own, other);
  }
}

export const nullsOfSetup = ({ test, options, shape }: Setup): Nulls => nullsOf(test, options, shape);
