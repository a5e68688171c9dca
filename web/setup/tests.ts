// The menu of tests, and the options of each, from the analyses' descriptors.
import type { Options } from "../../src/core/check/option.js";
import { PROCEDURE_OPTIONS } from "../../src/core/procedures/options.js";
import { DELIMITERS } from "../../src/io/table/types.js";
import { ANALYSES, type Analysis } from "../../src/pipeline/index.js";

export interface Test extends Pick<Analysis, "title" | "reads" | "roles"> {
  job: string;
  /** The option that the menus of `roles` fill in. */
  columnsOption: string;
  /** The names that the analysis itself looks for, one for each role. */
  columnNames: string[];
  /** Those that have a field of their own. */
  options: Options;
}

/** What a biologist is likely to set. The other options fold away. */
export const COMMON_OPTIONS = [
  "round",
  "columns",
  "withTotals",
  "minCoverage",
  "context",
  "tiles",
  "findRegions",
  "mergeStrands",
];

function testOf(job: string, changes: Partial<Test> = {}, leftOut: string[] = []): Test {
  const { title, reads, roles, fileOptions = [], options } = { ...ANALYSES[job], ...changes };
  const columnsOption = changes.columnsOption ?? ("column" in options ? "column" : "columns");
  const choosesColumns = roles !== undefined || reads !== "table";
  const hasField = (name: string): boolean =>
    !(name in PROCEDURE_OPTIONS) &&
    !["design", "strata", ...fileOptions, ...leftOut].includes(name) &&
    !(choosesColumns && name === columnsOption);
  return {
    job,
    title,
    reads,
    roles,
    columnsOption,
    columnNames: options[columnsOption]?.placeholder?.split(",") ?? [],
    options: Object.fromEntries(Object.entries(options).filter(([name]) => hasField(name))),
  };
}

const strata = testOf("fisher", { title: "Mantel-Haenszel, on several 2×2 tables", roles: undefined }, [
  "versusRest",
  "totals",
]);

/** Each has its own entry, since they need different columns. */
const FISHER_TESTS: Record<string, Test> = {
  fisher: testOf("fisher", {}, ["versusRest", "totals"]),
  "versus-rest": testOf(
    "fisher",
    {
      title: "Fisher's exact, each row against the rest",
      roles: ["First count", "Second count"],
      columnsOption: "versusRest",
    },
    ["columns", "withTotals"],
  ),
  "mantel-haenszel": {
    ...strata,
    options: {
      ...strata.options,
      columns: {
        ...strata.options.columns,
        label: "Columns, four a stratum",
        placeholder: "a1,b1,c1,d1,a2,b2,c2,d2",
        isRequired: true,
      },
    },
  },
};

export const TESTS: Record<string, Test> = {
  ...FISHER_TESTS,
  ...Object.fromEntries(Object.keys(ANALYSES).map((job) => [job, FISHER_TESTS[job] ?? testOf(job)])),
};

export const READING_OPTIONS: Options = {
  sheet: { label: "Sheet", help: "the sheet of a workbook, by name or number from 1", kind: "text" },
  delimiter: { label: "Delimiter", help: "what separates the cells", kind: "choice", choices: Object.keys(DELIMITERS) },
  header: { label: "Header line", help: "whether the first row names the columns", kind: "flag", isNegatable: true },
  decimal: { label: "Decimal mark", help: "a point or a comma", kind: "choice", choices: [".", ","] },
  encoding: { label: "Encoding", help: "such as utf-8, utf-16le or windows-1252", kind: "text" },
  skip: { label: "Lines to skip", help: "lines to skip at the top", kind: "count" },
};
