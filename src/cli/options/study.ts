// The few flags of the command study. All but the comparison's are options of the other commands.
import { type Command, Option } from "commander";
import type { FdrOptions } from "../../api/index.js";
import type { Options } from "../../core/check/option.js";
import { refuse } from "../../core/errors.js";
import { PROCEDURE_OPTIONS } from "../../core/procedures/options.js";
import { analysisOf, type Settings } from "../../pipeline/index.js";
import type { Choices } from "../../pipeline/study/index.js";
import { flagsOf, givenOptions } from "./flags.js";
import { addOptions } from "./help.js";
import { readingOptionsOf } from "./reading.js";
import { parseList } from "./values.js";

export interface StudyFlags extends Choices {
  output: string;
  example?: boolean;
  data?: string;
  genes?: string;
  regions?: string;
}

const pick = (options: Options, names: string): Options =>
  Object.fromEntries(names.split(" ").map((name) => [name, options[name]]));

const PROCEDURE = {
  ...pick(PROCEDURE_OPTIONS, "alpha seed"),
  method: {
    ...PROCEDURE_OPTIONS.method,
    help: "as in the other commands (default: relabel, or adbh-down if the design is too small)",
    choices: undefined,
    fallback: undefined,
  },
};
const OWN_OPTIONS = {
  methylation: pick(
    analysisOf("methylation").options,
    "genes tiles regions minCoverage maxCoverage context modCode mergeStrands format siteColumns zeroBased",
  ),
  counts: pick(analysisOf("counts").options, "strand round"),
};

/** A list that is given twice has the items of both. */
const moreItems = (text: string, earlier: string[] = []): string[] => [...earlier, ...parseList(text)];

export function addStudyOptions(command: Command): void {
  addOptions(command, "Study:", [
    new Option("-o, --output <folder>", "where the results go").makeOptionMandatory(),
    new Option("--data <file>", "one table of all samples, in place of the sheet's column file"),
    new Option("--example", "simulate a study with planted regions and made-up genes, and analyse that"),
  ]);
  addOptions(command, "Comparison:", [
    new Option("--by <column>", "the column to compare (default: condition, group, or the only candidate)"),
    new Option(
      "--baseline <level>",
      "effects are against this level (default: a plain control, such as wt or untreated)",
    ),
    new Option("--versus <level>", "compare only this level (default: each, in a subfolder if there are several)"),
    new Option("--within <columns>", "the columns that give pairs or batches").argParser(moreItems),
    new Option("--exclude <names>", "samples to leave out").argParser(moreItems),
    ...flagsOf(PROCEDURE),
  ]);
  const { tiles, regions } = OWN_OPTIONS.methylation;
  addOptions(
    command,
    "Proportions:",
    flagsOf({
      ...OWN_OPTIONS.methylation,
      tiles: { ...tiles, help: "the regions are tiles of this many bases (default: found from the data)" },
      regions: { ...regions, help: "the regions are those of this file (BED, GTF, GFF3 or a table)" },
    }),
  );
  addOptions(command, "Counts:", flagsOf(OWN_OPTIONS.counts));
}

export const studyOptionsOf = (command: Command): FdrOptions => givenOptions(command, PROCEDURE);

export function studySettingsOf(command: Command, job: keyof typeof OWN_OPTIONS): Settings {
  const [stray] = Object.keys(givenOptions(command, OWN_OPTIONS[job === "counts" ? "methylation" : "counts"]));
  if (stray)
    refuse(
      `Option ‹${stray}› does not apply: the data are ${job === "counts" ? "counts of genes" : "proportions at sites"}.`,
    );
  return { job, read: readingOptionsOf(command), ...givenOptions(command, OWN_OPTIONS[job]) };
}
