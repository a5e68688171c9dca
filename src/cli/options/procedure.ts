import { type Command, Option } from "commander";
import type { FdrOptions } from "../../api/index.js";
import { refuse } from "../../core/errors.js";
import { checkFdrOptions, PROCEDURE_OPTIONS } from "../../core/procedures/options.js";
import { ERROR_RATES, type ErrorRate } from "../../core/procedures/procedure.js";
import { methodsFor, PROCEDURES } from "../../core/procedures/table.js";
import { flagsOf, givenOptions } from "./flags.js";
import { addOptions } from "./help.js";
import { parseNumberOrName, parseNumbers } from "./values.js";

/** The flag `--critical-values` names a file instead. */
const { criticalValues: _, ...OPTIONS } = PROCEDURE_OPTIONS;

const parseLambda = (text: string): unknown => (text.includes(",") ? parseNumbers(text) : parseNumberOrName(text));

export function addProcedureOptions(command: Command): void {
  const lists = Object.entries(ERROR_RATES).map(
    ([rate, { name }]) => `for the ${name}: ${methodsFor(rate as ErrorRate).join(", ")}`,
  );
  const flags = flagsOf({
    ...OPTIONS,
    method: { ...OPTIONS.method, help: ["for replicates: relabel", ...lists].join("; "), choices: undefined },
  });
  flags.find(({ long }) => long === "--lambda")?.argParser(parseLambda);
  addOptions(command, "Procedure:", [
    ...flags,
    new Option("--one-sided", "pounds-cheng: the p-values are one-sided (default: as the alternative)"),
  ]);
}

export function procedureOptionsOf(command: Command): FdrOptions {
  const given = givenOptions(command, OPTIONS);
  if (!command.getOptionValue("oneSided")) return given;
  if (given.pi0 !== "pounds-cheng") refuse("Option --one-sided needs --pi0 pounds-cheng.");
  return { ...given, pi0: { method: given.pi0, oneSided: true } };
}

export const groupsRows = (options: FdrOptions): boolean =>
  PROCEDURES[checkFdrOptions(options).method].needsOrientations === true;
