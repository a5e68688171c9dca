// From a sheet and a few choices to designs. The baseline never depends on the order of the sheet's rows.

import { type Design, withoutUnpaired } from "../../core/design/design.js";
import { refuse, type Warning, warning } from "../../core/errors.js";
import { plainText } from "../../io/counts/sample-names.js";
import { looksLikeControl } from "../checks/names.js";
import { listed } from "../wording.js";
import { badSheet, type Sheet, type SheetSample } from "./sheet.js";

export interface Choices {
  by?: string;
  baseline?: string;
  versus?: string;
  within?: string[];
  exclude?: string[];
}

export interface Comparison {
  /** With the samples that take part: the baseline's, and then those of each other level. */
  sheet: Sheet;
  by: string;
  within: string[];
  /** The samples of the sheet that do not. */
  leftOut: string[];
  /** One for each level but the baseline. All have the sheet's samples. */
  designs: Design[];
  warnings: Warning[];
}

/** The one of `names` that was meant, whatever its letter case. */
function meant(given: string, names: string[], kind: string): string {
  const alike = names.filter((name) => name.toLowerCase() === plainText(given).toLowerCase());
  const found = names.filter((name) => name === given);
  if (found.length === 1 || alike.length === 1) return found[0] ?? alike[0];
  return refuse(
    `The sheet has ${alike.length > 1 ? "more than one" : "no"} ${kind} ${given}. It has ${listed(names)}.`,
  );
}

const cellsOf = (sheet: Sheet, column: string): string[][] =>
  sheet.samples.map(({ values }) => values[sheet.columns.indexOf(column)]);

const isBlank = (cell: string): boolean => /^(|NA|#N\/A|NaN)$/.test(cell);

/** Each sample's value. */
function valuesOf(sheet: Sheet, column: string): string[] {
  const values = cellsOf(sheet, column).map((own, i) => {
    const { name } = sheet.samples[i];
    if (own.length > 1) badSheet(sheet, `lists sample ${name} with more than one ${column}: ${own.join(", ")}.`);
    if (isBlank(own[0]))
      badSheet(sheet, `gives sample ${name} no ${column}. Fill it in, or leave the sample out with ‹--exclude›.`);
    return own[0];
  });
  const twin = values.find((value) =>
    values.some((other) => other !== value && other.toLowerCase() === value.toLowerCase()),
  );
  if (twin) badSheet(sheet, `spells the ${column} ${twin} in two letter cases. Use one, or names that differ by more.`);
  return values;
}

/** The columns that put the samples in groups: neither all alike nor, with more than two samples, all different. */
export const groupingColumns = (sheet: Sheet): string[] =>
  sheet.columns.filter((column) => {
    const cells = cellsOf(sheet, column);
    const levels = new Set(cells.flat()).size;
    return (
      cells.every((own) => own.length === 1 && !isBlank(own[0])) && levels > 1 && levels < Math.max(3, cells.length)
    );
  });

const STRATUM_NAME = /^(batch|pair|donor|patient|subject|individual|block|litter)(.?id)?$/i;
const COUNTER_NAME = /^(rep|replicate|lane)$|(^|\W|_)number$/i;

function usualColumn(sheet: Sheet, within: string[]): string {
  const free = sheet.columns.filter((column) => !within.includes(column));
  const candidates = groupingColumns(sheet).filter(
    (column) => free.includes(column) && !STRATUM_NAME.test(column) && !COUNTER_NAME.test(column),
  );
  const named = ["condition", "group"].flatMap((name) => free.filter((column) => column.toLowerCase() === name));
  if (named.length > 0 || candidates.length === 1) return named[0] ?? candidates[0];
  const choice =
    candidates.length > 0
      ? `It could be ${listed(candidates)}`
      : `No column puts the samples of ${sheet.name} in groups`;
  return refuse(`Name the column to compare with ‹--by›. ${choice}.`);
}

function usualBaseline(levels: string[], by: string, versus?: string): string {
  const others = levels.filter((level) => level !== versus);
  const controls = others.length === 1 ? others : others.filter(looksLikeControl);
  if (controls.length === 1) return controls[0];
  return refuse(
    `Give the baseline with ‹--baseline›: no one level of ${by} is plainly the control. Its levels: ${listed(levels)}.`,
  );
}

/** Pairs or batches that the sheet shows, and the user has not named. */
function unusedStrata(sheet: Sheet, by: string, within: string[]): Warning[] {
  const groups = valuesOf(sheet, by);
  return groupingColumns(sheet)
    .filter((column) => STRATUM_NAME.test(column) && column !== by && !within.includes(column))
    .flatMap((column) => {
      const strata = cellsOf(sheet, column).flat();
      if (!strata.some((stratum, i) => strata.some((other, j) => other === stratum && groups[i] !== groups[j])))
        return warning(
          "confounded-batch",
          `Each ${column} has samples of one ${by} only, so their effects cannot be told apart.`,
        );
      const message = `The sheet has a column ${column}, which was not used. If it gives pairs or batches, add ‹--within› ${column}.`;
      return within.length > 0 ? [] : warning("unused-strata", message);
    });
}

export function chooseComparison(whole: Sheet, choices: Choices): Comparison {
  const names = whole.samples.map(({ name }) => name);
  const excluded = (choices.exclude ?? []).map((name) => meant(name, names, "sample"));
  const kept = { ...whole, samples: whole.samples.filter(({ name }) => !excluded.includes(name)) };
  const within = (choices.within ?? []).map((column) => meant(column, whole.columns, "column"));
  const by = choices.by === undefined ? usualColumn(kept, within) : meant(choices.by, whole.columns, "column");
  if (within.includes(by)) refuse(`The column ${by} cannot be both compared and held fixed by ‹--within›.`);
  const groups = valuesOf(kept, by);
  const levels = [...new Set(groups)].sort();
  if (levels.length < 2)
    refuse(
      `Nothing can be compared: ${levels.length === 0 ? "no sample is left" : `every sample has the ${by} ${levels[0]}`}.`,
    );
  const versus = choices.versus === undefined ? undefined : meant(choices.versus, levels, by);
  const baseline =
    choices.baseline === undefined ? usualBaseline(levels, by, versus) : meant(choices.baseline, levels, by);
  if (versus === baseline) refuse(`The baseline and the level to compare are both ${baseline}.`);
  const others = versus === undefined ? levels.filter((level) => level !== baseline) : [versus];

  const members = (level: string): SheetSample[] => kept.samples.filter((_, i) => groups[i] === level);
  const sheet = { ...kept, samples: [baseline, ...others].flatMap(members) };
  const [labels, ...strata] = [by, ...within].map((column) => valuesOf(sheet, column));
  const samples = sheet.samples.map(({ name }, i) => ({
    name,
    group: labels[i],
    stratum: within.length > 0 ? strata.map((values) => values[i]).join(" / ") : undefined,
  }));
  const designs = others.map((level): Design => ({ samples, groups: [baseline, level] }));
  // This refuses a design in which the stratum decides the group.
  for (const design of designs) withoutUnpaired(design);
  const leftOut = names.filter((name) => !samples.some((sample) => sample.name === name));
  return { sheet, by, within, leftOut, designs, warnings: unusedStrata(sheet, by, within) };
}
