// What the names of samples and groups say about a design.

import type { Design } from "../../core/design/design.js";
import type { Warning } from "../../core/errors.js";
import { baseName } from "../../io/bytes/source.js";

const CONTROLS =
  /^(controls?|ctrl?s?|ctl|con|untreated|untrt|unstim(ulated)?|uninfected|wt|wildtype|mock|sham|vehicle|veh|dmso|placebo|normal|healthy|baseline|reference|parental|scrambled?|(si|sh|sg)(ctrl|control|scr|nc|nt))$/;

/** Words and numbers, in lower case: `WT_rep1` has wt, rep and 1. A sign stays with its word, as in `dox+`. */
const wordsOf = (name: string): string[] => name.toLowerCase().match(/\p{L}+(?:\+|-(?![\p{L}\d]))?|\d+/gu) ?? [];

/** Whether a whole label is that of a control. `WT_treated` is not. */
export const looksLikeControl = (label: string): boolean => CONTROLS.test(wordsOf(label).join(""));

const holds = (name: string, label: string): boolean =>
  ` ${wordsOf(baseName(name)).join(" ")} `.includes(` ${wordsOf(label).join(" ")} `);

/** The one label that a name holds. Of `wt` and `wt_treated`, it is the longer. */
function labelIn(name: string, labels: string[]): string | undefined {
  const held = labels.filter((label) => holds(name, label));
  const longest = held.filter((label) => !held.some((other) => other !== label && holds(other, label)));
  return longest.length === 1 ? longest[0] : undefined;
}

function contradictions({ samples, groups }: Design, names: string[]): Warning[] {
  // A number in a name counts replicates, and so may a letter, unless every name has one.
  if (groups.some((label) => !/\p{L}/u.test(label))) return [];
  const found = names.map((name) => labelIn(name, groups));
  if (groups.some(({ length }) => length === 1) && found.includes(undefined)) return [];
  const wrong = samples.flatMap(({ group }, i) =>
    found[i] === undefined || found[i] === group ? [] : `${baseName(names[i])} is labelled ${group}`,
  );
  const advice = "If the labels are in another order than the samples, the effects are reversed or mixed.";
  const message = `Samples are named after the other group: ${wrong.join(", ")}. ${advice}`;
  return wrong.length > 0 ? [{ code: "names-against-labels", message }] : [];
}

function treatedBaseline({ samples, groups }: Design, names: string[]): Warning[] {
  const [baseline, versus] = groups;
  const namesControls = (label: string): boolean =>
    samples.every(({ group }, i) => group !== label || wordsOf(baseName(names[i])).some((word) => CONTROLS.test(word)));
  const isReversed =
    (baseline === "1" && versus === "0") ||
    (!looksLikeControl(baseline) && (looksLikeControl(versus) || (namesControls(versus) && !namesControls(baseline))));
  const message = `The baseline is ${baseline}, but ${versus} looks like the control. Every effect is ${versus} against ${baseline}, which may be the reverse of what you expect.`;
  return isReversed ? [{ code: "treated-baseline", message }] : [];
}

/** `names` has the file or the column of each sample. */
export const nameWarnings = (design: Design, names: string[]): Warning[] => [
  ...contradictions(design, names),
  ...treatedBaseline(design, names),
];
