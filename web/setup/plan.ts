// From the set-up to a job, and to the command that does the same.
import { comparedOnly, withoutUnpaired } from "../../src/core/design/design.js";
import { LEAST_LABELLINGS, labellingCount } from "../../src/core/design/relabel.js";
import { refuse } from "../../src/core/errors.js";
import type { ColumnChoice } from "../../src/io/index.js";
import type { Settings } from "../../src/pipeline/index.js";
import { type Choices, type Comparison, chooseComparison } from "../../src/pipeline/study/index.js";
import { flagsOf } from "../worker/command.js";
import { type ChosenFile, type JobRequest, RESULT_NAME, SHEET_NAME } from "../worker/messages.js";
import { givenOptions } from "./fields.js";
import type { Entry } from "./files.js";
import { type Project, type Setup, WITHIN } from "./project.js";
import { type SampleRow, type SampleTable, sheetOf } from "./samples.js";
import { READING_OPTIONS } from "./tests.js";

const chosen = ({ file, path }: Entry): ChosenFile => ({ file, path });
const pathOf = ({ path }: Entry): string => path.replace(/^-/, "./-");

/** By name where that is plain and leaves no doubt, since the command then reads better. */
function choiceOf({ found }: Entry, column: number): ColumnChoice {
  const { header = [] } = found ?? {};
  const name = header[column];
  const isUnique = header.filter((other) => other.toLowerCase() === name.toLowerCase()).length === 1;
  return isUnique && /^(?!column_)[a-z][\w.]*$/i.test(name) ? name : column + 1;
}

function tableColumns({ test: { roles, columnNames, columnsOption }, data, values }: Setup): object {
  // A parameter that is given as one number has no column.
  const columns = roles?.flatMap((_, i) =>
    values[columnNames[i]] ? [] : choiceOf(data[0], Number(values[`column${i}`])),
  );
  return columns ? { [columnsOption]: columnsOption === "column" ? String(columns) : columns } : {};
}

function choicesOf({ values, strata }: Setup): Choices {
  const { by, baseline, versus } = values;
  const within = strata.filter((column) => values[WITHIN + column] === "true");
  return { by, baseline, versus, within: within.length > 0 ? within : undefined };
}

function comparisonOf(setup: Setup): Comparison {
  const sheet = sheetOf(setup.samples as SampleTable);
  if (sheet.samples.length < 2) refuse("Two samples are needed at least. Add the files to compare.");
  if (sheet.samples.some(({ name }) => name === "")) refuse("Every sample needs a name.");
  if (!setup.values.by) refuse("Choose the column to compare in ‹by›.");
  if (setup.levels.length < 2)
    refuse(`Fill in each sample's ${setup.values.by}: there must be two different ones at least.`);
  for (const name of ["baseline", "versus"]) if (!setup.values[name]) refuse(`Choose a group in ‹${name}›.`);
  return chooseComparison(sheet, choicesOf(setup));
}

/** Whether the samples can be relabelled. Until the comparison is settled, four of them are taken to be enough. */
export function canRelabel(setup: Setup): boolean {
  if (!setup.samples) return false;
  try {
    return labellingCount(comparedOnly(withoutUnpaired(comparisonOf(setup).designs[0]).design)) >= LEAST_LABELLINGS;
  } catch {
    return setup.samples.rows.length >= 4;
  }
}

/** The command that takes the saved sheet. */
export function studyWords(setup: Setup): string[] {
  const isTable = setup.samples?.rows[0]?.column !== undefined;
  const choices = Object.entries(choicesOf(setup)).filter(([, value]) => value);
  return [
    "study",
    SHEET_NAME,
    ...flagsOf({ data: isTable ? pathOf(setup.data[0]) : undefined, ...Object.fromEntries(choices) }),
  ];
}

/** The same with `methylation` or `counts`, which have every option and need no sheet. Not every study fits them. */
function sampleWords(setup: Setup, { designs: [design] }: Comparison, lanes: SampleRow[][]): string[] | undefined {
  const { test, values, data } = setup;
  const [labels, strata] = [
    design.samples.map(({ group }) => group),
    design.samples.flatMap(({ stratum }) => stratum ?? []),
  ];
  const rows = lanes.flat();
  const isTable = rows[0].column !== undefined;
  const paths = isTable ? [pathOf(data[0])] : lanes.map((own) => own.map(({ entry }) => pathOf(entry)).join());
  const hasCommas = [...labels, ...strata, ...rows.map(({ entry }) => entry.path)].some((text) => text.includes(","));
  if (hasCommas || (test.reads === "sites" ? isTable : rows.length > lanes.length)) return undefined;
  const isPair = test.reads === "sites" && labels.length === 2 && !values.rho;
  const columns = isTable ? rows.map(({ entry, column }) => choiceOf(entry, column as number)) : undefined;
  return [test.job, ...paths, ...flagsOf(isPair ? {} : { design: labels, strata: strata[0] && strata, columns })];
}

/** The job that the set-up describes. */
export function planOf(project: Project): JobRequest {
  const setup = project.setup();
  if (!setup) refuse("There is no data to analyse. Add a file of counts, methylation calls or p-values.");
  const { test, data, values, samples } = setup;
  const [regions, genes] = (["regions", "genes"] as const).map((role) =>
    test.reads === "sites" ? project.files.withRole(role).at(-1) : undefined,
  );
  const options = {
    ...(samples ? {} : tableColumns(setup)),
    ...givenOptions(test.options, values),
    ...(regions && { regions: pathOf(regions) }),
    ...(genes && { genes: pathOf(genes) }),
  };
  const { header, ...read } = givenOptions(READING_OPTIONS, project.reading);
  const settings = { job: test.job, ...options, read: { header, ...read } } as Settings;
  const flags = flagsOf({ ...options, ...read, hasHeader: header === undefined ? header : header ? "yes" : "no" });
  if (!samples)
    return { settings, table: chosen(data[0]), words: [test.job, pathOf(data[0]), ...flags], output: RESULT_NAME };

  const comparison = comparisonOf(setup);
  const lanes = comparison.sheet.samples.map(({ name }) =>
    samples.rows.filter((row) => row.isUsed && row.name.trim() === name),
  );
  const words = sampleWords(setup, comparison, lanes);
  const isTable = lanes[0][0].column !== undefined;
  return {
    settings,
    table: isTable ? chosen(data[0]) : undefined,
    study: {
      sheet: sheetOf(samples),
      choices: choicesOf(setup),
      lists: isTable ? [] : lanes.map((own) => own.map(({ entry }) => chosen(entry))),
      columns: lanes.flatMap(([{ column }]) => column ?? []),
      regions: regions && chosen(regions),
      genes: genes && chosen(genes),
    },
    words: [...(words ?? studyWords(setup)), ...flags],
    output: words ? RESULT_NAME : "results",
  };
}
