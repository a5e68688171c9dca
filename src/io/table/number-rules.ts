import { isMissing, readings } from "./number-text.js";
import type { DecimalMark, PColumn } from "./types.js";

/** What the cells of a column must be. */
export interface NumberRule {
  code: string;
  least: number;
  greatest: number;
  isWhole: boolean;
  /** Marks that need no evidence to be taken as decimal in a cell such as `1.234`. */
  trusts: DecimalMark[];
  demand: string;
}

const BOTH_MARKS: DecimalMark[] = [".", ","];
const COUNT = { code: "invalid-count", least: 0, greatest: Number.MAX_SAFE_INTEGER, trusts: [] };
const P_VALUE = { code: "invalid-p-value", isWhole: false, trusts: BOTH_MARKS };

export const NUMBER_RULES: Record<"count" | "rounded" | "number" | PColumn["scale"], NumberRule> = {
  count: { ...COUNT, isWhole: true, demand: "a count must be a whole number from 0 to 2^53" },
  rounded: { ...COUNT, isWhole: false, demand: "a count must be a number from 0 to 2^53" },
  number: {
    code: "invalid-number",
    least: -Infinity,
    greatest: Infinity,
    isWhole: false,
    trusts: ["."],
    demand: "it must be a number",
  },
  p: {
    ...P_VALUE,
    least: 0,
    greatest: 1,
    demand:
      "a p-value must be a number from 0 to 1. If the column holds logarithms, give ‹--scale› -log10, log10, -ln or ln",
  },
  "-ln": { ...P_VALUE, least: 0, greatest: Infinity, demand: "−ln p must be a number that is not negative" },
  ln: { ...P_VALUE, least: -Infinity, greatest: 0, demand: "ln p must be a number that is not positive" },
  "-log10": { ...P_VALUE, least: 0, greatest: Infinity, demand: "−log10 p must be a number that is not negative" },
  log10: { ...P_VALUE, least: -Infinity, greatest: 0, demand: "log10 p must be a number that is not positive" },
};

/** The decimal marks that a column may hold, and those that settle a cell such as `1,234`. */
export interface Marks {
  allowed: DecimalMark[];
  trusted: DecimalMark[];
}

export function marksFor(rule: NumberRule, stated?: DecimalMark, evident?: DecimalMark): Marks {
  if (stated) return { allowed: [stated], trusted: [stated] };
  return { allowed: BOTH_MARKS, trusted: evident && rule.trusts.length < 2 ? [evident] : rule.trusts };
}

/** The cell's number, NaN if it is missing, or the reason why it is refused. */
export function readCell(cell: string, rule: NumberRule, marks: Marks): number | { code: string; reason: string } {
  if (isMissing(cell)) return Number.NaN;
  const found = readings(cell).filter(({ mark }) => !mark || marks.allowed.includes(mark));
  if (found.length > 1 && !marks.trusted.includes(found[0].mark as DecimalMark)) {
    const [decimal, grouped] = found.map(({ text }) => Number(text));
    const reason = `it could be ${decimal} or ${grouped}. Name the file's decimal mark with ‹--decimal› . or ‹--decimal› ,`;
    return { code: "ambiguous-number", reason: `${reason} (the other mark then groups thousands)` };
  }
  const value = Number(found[0]?.text) + 0;
  const fits = value >= rule.least && value <= rule.greatest && (!rule.isWhole || Number.isInteger(value));
  return fits ? value : { code: rule.code, reason: rule.demand };
}
