import { type Command, Option } from "commander";
import { checkOptions } from "../../core/check/option.js";
import { refuse, type Warning } from "../../core/errors.js";
import { ALL_DIGITS } from "../../io/output/added-columns.js";
import {
  checkSubsets,
  type Decided,
  type Job,
  type OutputPlan,
  resultHeader,
  writeResults,
} from "../../pipeline/index.js";
import { SUBSET_OPTIONS } from "../../pipeline/outputs/subsets.js";
import { PARQUET_ENDING } from "../files/destination.js";
import type { Names, Output } from "../files/output.js";
import { flagsOf } from "../options/flags.js";
import { addOptions } from "../options/help.js";
import { countUpTo } from "../options/values.js";
import type { ProgressBar } from "../terminal/progress.js";

export interface ResultFlags {
  output?: string;
  header: boolean;
  onlyDiscoveries?: boolean;
  digits?: number;
  bed?: string;
  dmr?: string;
  dmrGap?: number;
  minDifference?: number;
}

export interface ResultOutputs {
  table: Output;
  bed?: Output;
  dmr?: Output;
}

export const resultNames = ({ output = "-", bed, dmr }: ResultFlags): Names<ResultOutputs> => ({
  table: output,
  bed,
  dmr,
});

/** Refuses outputs that the job cannot give, and warns of those that have no error rate of their own. */
export const checkResult = (job: Job, { minDifference, dmr }: ResultFlags): Warning[] =>
  checkSubsets(job, minDifference, dmr !== undefined);

export const siteOutputOptions = (): Option[] => [
  new Option("--bed <file>", "write the discovered sites or regions for a genome browser"),
  new Option("--dmr <file>", "write the runs of three or more nearby discoveries of one direction, as BED"),
  ...flagsOf(SUBSET_OPTIONS),
];

export function addResultOptions(command: Command, isForSites: boolean): void {
  addOptions(command, "Output:", [
    new Option(
      "-o, --output <file>",
      "tab-separated, or by its name .csv, .gz and .parquet (default: standard output)",
    ),
    new Option("--no-header", "leave out the output's header line"),
    new Option("--only-discoveries", "write only the rows that are rejected"),
    new Option("--digits <count>", "round the added numbers to this many significant digits").argParser(
      countUpTo(ALL_DIGITS),
    ),
    ...(isForSites ? siteOutputOptions() : []),
  ]);
  command.hook("preAction", () => {
    const { output = "", digits, header, dmr, dmrGap } = command.opts<ResultFlags>();
    checkOptions(SUBSET_OPTIONS, command.opts());
    if (dmrGap !== undefined && dmr === undefined) refuse("Option --dmr-gap needs --dmr.");
    if (PARQUET_ENDING.test(output) && (digits !== undefined || !header))
      refuse("Options --digits and --no-header are for text. Parquet holds whole doubles in named columns.");
  });
}

/** The last pass. It stops early once nobody reads any of its outputs, and no report needs it. */
export async function writeResult(
  job: Job,
  { table, bed, dmr }: ResultOutputs,
  { header, onlyDiscoveries, minDifference, dmrGap, digits = ALL_DIGITS }: ResultFlags,
  bar: ProgressBar,
  decided?: Decided,
): Promise<void> {
  const style = { separator: table.isCsv ? "," : "\t", digits };
  const outputs = [table, bed, dmr].filter((output) => output !== undefined);
  const plans = outputs.map(
    (output): OutputPlan => ({
      kind: output === bed ? "bed" : output === dmr ? "dmr" : table.isParquet ? "parquet" : "table",
      style,
      onlyDiscoveries,
      minDifference,
      dmrGap,
      isCompressed: output.isCompressed && output !== dmr,
    }),
  );
  if (outputs.some(({ isTerminal }) => isTerminal)) bar.hide();
  if (header && !table.isParquet) await table.write(resultHeader(job, style.separator, decided?.extra));
  for await (const parts of writeResults(job, plans, decided)) {
    for (const [i, output] of outputs.entries()) {
      if (output !== dmr) await output.writeFinished(parts[i]);
      else if (parts[i].length > 0) await output.write(parts[i]);
    }
    if (outputs.every(({ closed }) => closed) && !decided?.viewing) return;
  }
}
