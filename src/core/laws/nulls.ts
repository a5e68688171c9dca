import { checkOptions } from "../check/option.js";
import { checkKeys, invalidOption } from "../check/options.js";
import { core, type Kernels } from "../wasm/generated/core.js";
import type { Workspace } from "../wasm/workspace.js";
import { ALTERNATIVES, type Alternative, type LawSettings, type Shape } from "./law.js";
import { type LawName, lawOf } from "./table.js";

/** Most laws are stored as this many parameters. */
const LAW_WIDTH = 4;

/** What turns a law's parameters into the null distribution of a p-value. It can be sent to a worker. */
export interface Nulls extends LawSettings {
  test: LawName;
  /** The parameters of each law. */
  lawWidth: number;
}

export type Core = Workspace<Kernels>;

/** Checks the options, and fills in the defaults. The kernels check the values of the row option. */
function checkLawOptions(test: LawName, given: object): Record<string, unknown> {
  const law = lawOf(test);
  checkKeys(given, Object.keys(law.options));
  const checked = checkOptions(law.options, given);
  law.checkOptions?.(checked);
  return checked;
}

/** The options as a tally stores them: with the defaults, and one value of the row option for all rows. */
export function filledOptions(test: LawName, given: object): Record<string, unknown> {
  const { rowOption } = lawOf(test);
  const checked = checkLawOptions(test, given);
  if (rowOption && (typeof checked[rowOption] !== "number" || Number.isNaN(checked[rowOption])))
    throw invalidOption(rowOption, "one number for a tally", checked[rowOption]);
  return checked;
}

/** A test that takes lists needs the shape that `checkRows` found. */
export function nullsOf(test: LawName, given: object, shape: Shape = []): Nulls {
  const { rowOption = "", lawWidth } = lawOf(test);
  const { alternative = "two-sided", midP, [rowOption]: _, ...options } = checkLawOptions(test, given);
  return {
    test,
    alternative: alternative as Alternative,
    midP: midP === true,
    shape,
    options,
    lawWidth: lawWidth?.(shape) ?? LAW_WIDTH,
  };
}

/** Whether F only bounds the null distribution from above. Estimators of π0 then take the p-values as uniform. */
export const isBound = (nulls: Nulls): boolean => lawOf(nulls.test).isBound?.(nulls) ?? false;

export function useNulls(workspace: Core, nulls: Nulls): void {
  workspace.keep.useAlternative(ALTERNATIVES.indexOf(nulls.alternative), nulls.midP);
  lawOf(nulls.test).kernel(workspace.keep, nulls);
}

/** Runs kernels that load laws of this test. */
export function withNulls<T>(nulls: Nulls, work: (workspace: Core) => T): T {
  return core.run((workspace) => {
    useNulls(workspace, nulls);
    return work(workspace);
  });
}
