import type { ColumnChoice } from "../../src/io/index.js";
import type { Plan } from "../worker/messages.js";
import { optionsOf, type Values } from "./fields.js";
import { READING_FIELDS, ROLES, TEST_FIELDS, type TestChoice } from "./options.js";
import { type Sample, samplesOf, type Upload } from "./proposal.js";

/** By name where that is plain and leaves no doubt, since the command then reads better. */
function choiceOf({ header }: Upload, column: number): ColumnChoice {
  const name = header[column];
  const isUnique = header.filter((other) => other.toLowerCase() === name.toLowerCase()).length === 1;
  return isUnique && /^(?!column_)[a-z][\w.]*$/i.test(name) ? name : column + 1;
}

const widthOf = ({ upload, column }: Sample): number =>
  column === undefined && upload.kind === "count-matrix" ? upload.columns.length : 1;

/** The job that the form describes. */
export function planOf(uploads: Upload[], values: Values): Plan {
  const test = values.test as TestChoice;
  const common = { ...optionsOf(TEST_FIELDS[test], values), read: optionsOf(READING_FIELDS, values) };
  if (test !== "methylation" && test !== "counts") {
    const upload = uploads[Number(values.file ?? 0)];
    const columns = ROLES[test]?.map((_, i) => choiceOf(upload, Number(values[`column${i}`])));
    const chosen = test === "versus-rest" ? ({ job: "fisher", versusRest: columns } as const) : { job: test, columns };
    return { files: [[upload.file]], settings: { ...chosen, ...common } };
  }
  const sides = ["first", "second"].map((side) =>
    samplesOf(test, uploads).filter((_, i) => values[`side${i}`] === side),
  );
  if (sides.some(({ length }) => length === 0)) throw new Error("Each of the two groups needs at least one sample.");
  const files = sides.map((side) => side.map(({ upload }) => upload.file));
  if (test === "methylation") return { files, settings: { job: test, ...common } };

  const design = sides.flatMap((side, i) => side.flatMap((sample) => Array(widthOf(sample)).fill("AB"[i])));
  if (uploads.length > 1) return { files: [files.flat()], settings: { job: test, design, ...common } };
  const columns = sides.flat().map(({ upload, column }) => choiceOf(upload, column as number));
  return { files: [[uploads[0].file]], settings: { job: test, design, columns, ...common } };
}
