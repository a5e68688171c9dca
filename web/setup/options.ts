import { type Field, named, type Values, YES_OR_NO } from "./fields.js";

export const TESTS = {
  fisher: "Fisher's exact, on 2×2 tables",
  "versus-rest": "Fisher's, row against the rest",
  binomial: "Binomial, on two counts",
  methylation: "Methylation in two samples",
  counts: "Gene counts, negative binomial",
  adjust: "None: the file has p-values",
};

export type TestChoice = keyof typeof TESTS;

/** The part that each chosen column plays. */
export const ROLES: Partial<Record<TestChoice, string[]>> = {
  fisher: ["a: first, yes", "b: first, no", "c: second, yes", "d: second, no"],
  "versus-rest": ["First count", "Second count"],
  binomial: ["First count", "Second count"],
  adjust: ["Column of p-values"],
};

const EXACT: Field[] = [
  { name: "alternative", label: "Alternative", choices: named(["two-sided", "less", "greater", "central", "blaker"]) },
  { name: "midP", label: "Mid-p values", choices: YES_OR_NO },
  { name: "minTotal", label: "Least total", number: { placeholder: "0" } },
  { name: "maxTotal", label: "Greatest total", number: { placeholder: "any" } },
];

const FISHER: Field[] = [
  ...EXACT,
  { name: "oddsRatio", label: "Null odds ratio", number: { placeholder: "1", step: "any" } },
];

export const TEST_FIELDS: Record<TestChoice, Field[]> = {
  fisher: FISHER,
  "versus-rest": FISHER,
  binomial: [
    ...EXACT,
    { name: "probability", label: "Null share of the first", number: { placeholder: "0.5", max: "1", step: "any" } },
  ],
  methylation: [
    { name: "context", label: "Context", choices: named(["all", "CG", "CHG", "CHH"]) },
    { name: "minCoverage", label: "Least coverage", number: { placeholder: "1" } },
    ...EXACT,
    { name: "modCode", label: "bedMethyl code", choices: named(["all", "m", "h", "a"]) },
  ],
  counts: [
    { name: "normalize", label: "Normalisation", choices: named(["tmm", "total", "thin"]) },
    {
      name: "dispersion",
      label: "Dispersion",
      suggestions: ["tagwise", "common", "nbp", "0.04"],
    },
    ...EXACT,
    { name: "minGroupTotal", label: "Least group total", number: { placeholder: "0" } },
    { name: "round", label: "Round counts", choices: YES_OR_NO },
    { name: "strand", label: "Strand, for STAR", choices: named(["unstranded", "forward", "reverse"]) },
  ],
  adjust: [{ name: "scale", label: "It holds", choices: named(["as named", "p", "-log10", "log10"]) }],
};

export const READING_FIELDS: Field[] = [
  { name: "delimiter", label: "Delimiter", choices: named(["detect", "tab", "comma", "semicolon", "pipe", "space"]) },
  {
    name: "header",
    label: "Header line",
    choices: [
      ["", "detect"],
      ["true", "yes"],
      ["false", "no"],
    ],
  },
  {
    name: "decimal",
    label: "Decimal mark",
    choices: [
      ["", "detect"],
      [".", "point"],
      [",", "comma"],
    ],
  },
  { name: "encoding", label: "Encoding", choices: named(["detect", "utf-8", "utf-16le", "windows-1252"]) },
  { name: "skip", label: "Lines to skip", number: { placeholder: "detect" } },
];

const share = (placeholder: string): Field["number"] => ({ placeholder, max: "1", step: "any" });

/** The fields that the chosen method uses. */
export function procedureFields(methods: readonly string[], { method }: Values): Field[] {
  const isWeighted = method === "weighted";
  const corrects = isWeighted || method === "chen-doerge";
  const fields: (Field | false)[] = [
    { name: "method", label: "Method", choices: methods.map((name) => [name, name]) },
    { name: "alpha", label: "FDR level α", number: share("0.05") },
    (corrects || method === "storey") && { name: "lambda", label: "Cut λ for π₀", number: share("0.5") },
    corrects && { name: "epsilon", label: "Correction ε", number: share("1") },
    isWeighted && { name: "groups", label: "Groups", number: { placeholder: "3", min: "1" } },
    isWeighted && { name: "grouping", label: "Grouping", choices: named(["quantile", "divergence", "parameter"]) },
  ];
  return fields.filter((field) => field !== false);
}
