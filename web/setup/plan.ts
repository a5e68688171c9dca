import type { ColumnChoice } from "../../src/io/index.js";
import type { JobRequest } from "../worker/messages.js";
import { givenOptions, type Values } from "./fields.js";
import { type Sample, samplesOf, type Upload } from "./proposal.js";
import { READING_OPTIONS, TESTS, type Test } from "./tests.js";

type Part = Omit<JobRequest, "settings" | "optionFiles"> & { settings: object };

/** By name where that is plain and leaves no doubt, since the command then reads better. */
function choiceOf({ header }: Upload, column: number): ColumnChoice {
  const name = header[column];
  const isUnique = header.filter((other) => other.toLowerCase() === name.toLowerCase()).length === 1;
  return isUnique && /^(?!column_)[a-z][\w.]*$/i.test(name) ? name : column + 1;
}

const widthOf = ({ upload, column }: Sample): number =>
  column === undefined && upload.kind === "count-matrix" ? upload.columns.length : 1;

function tablePart({ roles, columnNames, columnsOption }: Test, uploads: Upload[], values: Values): Part {
  const upload = uploads[Number(values.file ?? 0)];
  // A parameter that is given as one number has no column.
  const columns = roles?.flatMap((_, i) =>
    values[columnNames[i]] ? [] : choiceOf(upload, Number(values[`column${i}`])),
  );
  const chosen = columnsOption === "column" ? String(columns) : columns;
  return { files: [[upload.file]], settings: columns ? { [columnsOption]: chosen } : {} };
}

function groupNamesOf(values: Values): [string, string] {
  const [first, second] = [values.group0, values.group1].map((name) => String(name).trim());
  if (!first || !second || first === second) throw new Error("The two groups need two different names.");
  if (`${first}${second}`.includes(",")) throw new Error("The name of a group cannot have a comma.");
  return [first, second];
}

/** The baseline's samples come first, and take their strata along. */
function samplesPart(test: Test, uploads: Upload[], values: Values): Part {
  const groupNames = groupNamesOf(values);
  const grouped = samplesOf(test, uploads)
    .map((sample, i) => ({ ...sample, group: groupNames[Number(values[`sample${i}`])] }))
    .filter(({ group }) => group !== undefined);
  const empty = groupNames.find((name) => !grouped.some(({ group }) => group === name));
  if (empty) throw new Error(`The group ${empty} needs at least one sample.`);
  const order = groupNames.flatMap((name) => [...grouped.keys()].filter((i) => grouped[i].group === name));
  const samples = order.map((i) => grouped[i]);
  const { strata } = givenOptions(test.options, values) as { strata?: string[] };
  const design = samples.flatMap((sample) => Array(widthOf(sample)).fill(sample.group));
  const settings = { design, strata: strata?.length === order.length ? order.map((i) => strata[i]) : strata };
  const files = samples.map(({ upload }) => upload.file);
  if (test.reads === "sites") {
    const hasReplicates = samples.length > 2 || values.rho || strata;
    return { files: files.map((file) => [file]), settings: hasReplicates ? settings : {}, groupNames };
  }
  if (uploads.length > 1) return { files: [files], settings };
  const columns = samples.map(({ upload, column }) => choiceOf(upload, column as number));
  return { files: [[files[0]]], settings: { ...settings, columns } };
}

/** The job that the form describes. */
export function planOf(uploads: Upload[], values: Values): JobRequest {
  const test = TESTS[String(values.menu)];
  const { settings, ...part } = (test.reads === "table" ? tablePart : samplesPart)(test, uploads, values);
  const given = Object.entries({ ...settings, ...givenOptions(test.options, values), ...settings });
  return {
    ...part,
    optionFiles: (test.fileOptions ?? []).map((name) => values[name]).filter((file) => file instanceof File),
    settings: {
      job: test.job,
      ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
      read: givenOptions(READING_OPTIONS, values),
    },
  };
}
