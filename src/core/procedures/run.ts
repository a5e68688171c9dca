import { invalidOption } from "../check/options.js";
import type { PlainColumn } from "../classes/plain-column.js";
import type { TestedClasses } from "../classes/tested-classes.js";
import { refuse, warning } from "../errors.js";
import { lawOf } from "../laws/table.js";
import { asUniform, unlistedRows } from "../pi0/as-uniform.js";
import type { ClassResults } from "./class-results.js";
import type { Rule } from "./one-threshold.js";
import type { FdrSettings } from "./options.js";
import { PROCEDURES } from "./table.js";
import { usesNullLaws } from "./traits.js";

const UNIFORM_NULLS = /* @__PURE__ */ warning(
  "unlisted-laws",
  "The null laws of the rows that the option ‹tests› adds are unknown, so all p-values were taken as continuous. Give every row to gain from their discreteness.",
);

/** Runs on the listed rows and `unlisted` more with p = 1, and reports on the listed ones. */
function runWithUnlisted(tested: TestedClasses, unlisted: number, settings: FdrSettings): ClassResults {
  const { decide, sumsNullLaws } = PROCEDURES[settings.method];
  if (sumsNullLaws && tested.nulls.midP) {
    throw invalidOption(
      "tests",
      `left out for ${settings.method} on mid-p values, which needs every law`,
      settings.tests,
    );
  }
  const all = decide(asUniform(tested, unlisted), settings);
  return {
    ...all,
    warnings: tested.isUniform || !usesNullLaws(settings) ? all.warnings : [...all.warnings, UNIFORM_NULLS],
    // Rows with p = 1 are the last to be rejected.
    discoveries: Math.min(all.discoveries, tested.size),
    discoveriesAt: (alpha) => Math.min(all.discoveriesAt(alpha), tested.size),
    adjustedValues: () => all.adjustedValues().slice(0, -1),
    layout: tested.layout,
  };
}

/** The decide stage. */
export function runProcedure(tested: TestedClasses, settings: FdrSettings): ClassResults {
  const own = lawOf(tested.nulls.test).procedure;
  if (own && own !== settings.method)
    refuse(`These rows were relabelled, so their method is ${own}, not ${settings.method}.`);
  if (!own && PROCEDURES[settings.method].isForContests)
    refuse(
      "Method relabel needs each sample's counts: use relabelProportions or relabelCounts, or give the method to the commands methylation, counts and tally.",
    );
  const unlisted = unlistedRows(tested, settings.tests);
  if (unlisted > 0) return runWithUnlisted(tested, unlisted, settings);
  return PROCEDURES[settings.method].decide(tested, settings);
}

/** The rule that decides plain p-values without counting them into classes, if the settings allow that. */
export function ruleForColumn(column: PlainColumn, settings: FdrSettings): Rule | undefined {
  return unlistedRows(column, settings.tests) > 0 ? undefined : PROCEDURES[settings.method].rule?.(column, settings);
}
