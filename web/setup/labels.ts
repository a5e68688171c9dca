// Messages name options as the command does. The page words them with its fields' labels.
import { type MessagePart, worded } from "../../src/core/errors.js";
import { PROCEDURE_OPTIONS } from "../../src/core/procedures/options.js";
import { SUBSET_OPTIONS } from "../../src/pipeline/outputs/subsets.js";
import { READING_OPTIONS, TESTS } from "./tests.js";

export const COMPARISON_LABELS = { by: "Compare by", baseline: "Baseline", versus: "Compared group" };

const LABELS = new Map<string, string>([
  ...[...Object.values(TESTS).map(({ options }) => options), READING_OPTIONS, SUBSET_OPTIONS, PROCEDURE_OPTIONS]
    .flatMap((options) => Object.entries(options))
    .map(([name, { label }]): [string, string] => [name, label]),
  ...Object.entries({
    ...COMPARISON_LABELS,
    alpha: "Level α",
    method: "Method",
    design: COMPARISON_LABELS.by,
    strata: "Within",
    within: "Within",
    exclude: "Use",
    regions: "Regions to test",
    genes: "Genes to annotate with",
    hasHeader: READING_OPTIONS.header.label,
  }),
]);

/** Some messages name a flag in their text. */
const FLAG = /(?<=^|\s)--[a-z][a-z-]*/g;

const nameOf = (option: string): string =>
  option.replace(/^--/, "").replace(/-(.)/g, (_, letter) => letter.toUpperCase());

const labelOf = (option: string): string => (LABELS.has(nameOf(option)) ? `“${LABELS.get(nameOf(option))}”` : option);

export const labelled = (parts: MessagePart[]): string => worded(parts, labelOf).replace(FLAG, labelOf);

/** The names of the fields that a message is about. */
export const fieldsIn = (parts: MessagePart[]): string[] =>
  parts
    .flatMap((part) => (typeof part === "string" ? (part.match(FLAG) ?? []) : "option" in part ? part.option : []))
    .map(nameOf);
