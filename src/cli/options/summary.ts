import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { createTally, type FdrOptions, fit, type MethodName } from "../../api/index.js";
import { numberIn } from "../../core/check/options.js";
import { refuse } from "../../core/errors.js";
import { PROCEDURES } from "../../core/procedures/table.js";
import { settingsFor, summarize } from "../../pipeline/index.js";
import { addOptions } from "./help.js";
import { parseList, parseNumbers } from "./values.js";

export interface SummaryFlags {
  summary?: string;
  report?: string;
  compare?: MethodName[] | true;
  fdrAt?: number[];
}

/** A word that is neither is taken for a misspelt method. */
const isFile = (word: string): boolean =>
  !Object.hasOwn(PROCEDURES, word) && (word === "-" || /[./]/.test(word) || existsSync(word.split(",")[0]));

export function addSummaryOptions(command: Command): void {
  // The value of --compare is optional, so it would swallow a file that follows it.
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (words) =>
    parseOptions(words.map((word, i) => (word === "--compare" && isFile(words[i + 1] ?? "") ? "--compare=" : word)));
  addOptions(command, "Summary:", [
    new Option("--summary <file>", "write the summary as JSON"),
    new Option("--report <file>", "write the plots and the top rows as one offline HTML file"),
    new Option(
      "--compare [methods]",
      "also list what these methods find (default: those for the same error rate)",
    ).argParser((text) => text === "" || parseList(text)),
    new Option("--fdr-at <thresholds>", "also estimate FDR and pFDR at these p-values").argParser(parseNumbers),
  ]);
}

/** A trial on no rows, which refuses bad options before the long work. */
export function checkSummaryRequest(options: FdrOptions, { compare, fdrAt }: SummaryFlags): void {
  for (const threshold of fdrAt ?? []) numberIn("fdrAt", threshold, "[0, 1]");
  const { relabel } = settingsFor(options);
  if (relabel && (compare || fdrAt))
    refuse("Options --compare and --fdr-at are for p-values, and do not go with the method relabel.");
  const input = createTally(relabel ? "relabelling" : "fisher");
  summarize({ input, rows: 0 }, fit(input, options).summary, { options, compare, fdrAt });
}

export const summaryJson = (summary: object): string => `${JSON.stringify(summary, null, 2)}\n`;
