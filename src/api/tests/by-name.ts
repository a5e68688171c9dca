// Every test by its name, for callers that get the name as data. A law needs no line here.

import type { Column } from "../../core/check/columns.js";
import { LAWS, type LawName, lawOf } from "../../core/laws/table.js";
import { COUNT_MATRIX_KEYS, countMatrixTest } from "./count-matrix.js";
import { customTest } from "./custom.js";
import type * as Api from "./index.js";
import { proportionOptionKeys, proportionTest } from "./proportion.js";
import { RELABEL_KEYS, relabelCounts, relabelProportions } from "./relabel.js";
import { runTest } from "./run-test.js";
import type { Tests } from "./tests.js";

export interface NamedTest {
  optionKeys: readonly string[];
  run(counts: never, options: never): Tests;
  /** Present if the rows go to this law as they are, so that they can be counted apart. */
  law?: Exclude<LawName, "custom">;
}

/** The tests that prepare their rows before a law sees them. */
const PREPARED = {
  custom: { optionKeys: [], run: customTest },
  "count-matrix": { optionKeys: COUNT_MATRIX_KEYS, run: countMatrixTest },
  proportion: { optionKeys: proportionOptionKeys(), run: proportionTest },
  "relabel-counts": { optionKeys: RELABEL_KEYS.counts, run: relabelCounts },
  "relabel-proportions": { optionKeys: RELABEL_KEYS.proportions, run: relabelProportions },
} satisfies Record<string, NamedTest>;

type CamelCase<Name extends string> = Name extends `${infer First}-${infer Rest}`
  ? `${First}${Capitalize<CamelCase<Rest>>}`
  : Name;

/** The law `rank-sum` has the function `rankSumTest`, and so on. Plain p-values have none. */
type ArgumentsOf<Name extends LawName> =
  typeof Api extends Record<`${CamelCase<Name>}Test`, (counts: infer Counts, options?: infer Options) => unknown>
    ? { counts: Counts } & Options
    : { counts: { p: Column } };

/** A test, the first argument of its function, and the options of that function. */
export type NamedRequest =
  | { [Name in LawName]: { test: Name } & ArgumentsOf<Name> }[LawName]
  | ({ test: "count-matrix"; counts: Api.CountMatrix } & Api.CountMatrixOptions)
  | ({ test: "relabel-counts"; counts: Api.CountMatrix } & Api.RelabelCountOptions)
  | ({ test: "relabel-proportions"; counts: Api.ProportionCounts } & Api.RelabelProportionOptions)
  | ({ test: "proportion"; counts: Api.ProportionCounts } & Api.ProportionOptions);

/** What some tests give besides their p-values. */
export type TestFields = Partial<
  Omit<Api.CountMatrixTests & Api.ProportionTests & Api.RelabelledCounts & Api.RelabelledProportions, keyof Tests>
>;

export const testNames = (): NamedRequest["test"][] => Object.keys({ ...LAWS, ...PREPARED }) as NamedRequest["test"][];

export function testByName(name: NamedRequest["test"]): NamedTest {
  if (name in PREPARED) return PREPARED[name as keyof typeof PREPARED];
  const law = name as NonNullable<NamedTest["law"]>;
  return { law, optionKeys: Object.keys(lawOf(law).options), run: (counts, options) => runTest(law, counts, options) };
}
