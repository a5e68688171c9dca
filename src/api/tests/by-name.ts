// Every test by its name, for callers that get the name as data. A law needs no line here.

import { LAWS, type LawName, lawOf } from "../../core/laws/table.js";
import { type CountMatrix, type CountMatrixOptions, type CountMatrixTests, countMatrixTest } from "./count-matrix.js";
import { customTest } from "./custom.js";
import {
  type ProportionCounts,
  type ProportionOptions,
  type ProportionTests,
  proportionOptionKeys,
  proportionTest,
} from "./proportion.js";
import {
  RELABEL_KEYS,
  type RelabelCountOptions,
  type RelabelledCounts,
  type RelabelledProportions,
  type RelabelProportionOptions,
  relabelCounts,
  relabelProportions,
} from "./relabel.js";
import type { TestRequest } from "./requests.js";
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
  "count-matrix": { optionKeys: ["normalize", "dispersion", "seed", "alternative", "midP"], run: countMatrixTest },
  proportion: { optionKeys: proportionOptionKeys(), run: proportionTest },
  "relabel-counts": { optionKeys: RELABEL_KEYS.counts, run: relabelCounts },
  "relabel-proportions": { optionKeys: RELABEL_KEYS.proportions, run: relabelProportions },
} satisfies Record<string, NamedTest>;

/** A test, the first argument of its function, and the options of that function. */
export type NamedRequest =
  | TestRequest
  | ({ test: "count-matrix"; counts: CountMatrix } & CountMatrixOptions)
  | ({ test: "relabel-counts"; counts: CountMatrix } & RelabelCountOptions)
  | ({ test: "relabel-proportions"; counts: ProportionCounts } & RelabelProportionOptions)
  | ({ test: "proportion"; counts: ProportionCounts } & ProportionOptions);

/** What some tests give besides their p-values. */
export type TestFields = Partial<
  Omit<CountMatrixTests & ProportionTests & RelabelledCounts & RelabelledProportions, keyof Tests>
>;

export const testNames = (): NamedRequest["test"][] => Object.keys({ ...LAWS, ...PREPARED }) as NamedRequest["test"][];

export function testByName(name: NamedRequest["test"]): NamedTest {
  if (name in PREPARED) return PREPARED[name as keyof typeof PREPARED];
  const law = name as NonNullable<NamedTest["law"]>;
  return { law, optionKeys: Object.keys(lawOf(law).options), run: (counts, options) => runTest(law, counts, options) };
}
