import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { refuse } from "../../core/errors.js";
import { PROCEDURE_OPTIONS } from "../../core/procedures/options.js";
import { analysisOf, type Settings, settingsFor } from "../../pipeline/index.js";
import { flagsOf, givenOptions } from "../options/flags.js";
import { addOptions } from "../options/help.js";
import { readingOptionsOf } from "../options/reading.js";

/** A subcommand of `parent` with the files and options of one analysis. It shares `--seed` with the procedure. */
export function addJobCommand(parent: Command, job: string, name: string = job): Command {
  const { alias, description, files, options } = analysisOf(job);
  const command = parent.command(name).description(description);
  if (alias && name === job) command.alias(alias);
  for (const [argument, meaning] of Object.entries(files)) command.argument(argument, meaning);
  addOptions(
    command,
    "Test:",
    flagsOf(options).filter((flag) => !(flag.attributeName() in PROCEDURE_OPTIONS)),
  );
  return command;
}

/** For the steps before `fit`, which need to know of the method only that it is this one. */
export const relabelOptions = (): Option[] => [
  new Option("--method <name>", "relabel changes the test, so every step needs it").choices(["relabel"]),
  ...flagsOf({ seed: PROCEDURE_OPTIONS.seed }),
];

export const partOption = (): Option =>
  new Option("--part <name>", "tells shards with the same content apart (default: a hash of the input)");

export const settingsOf = (command: Command, job: string): Settings => ({
  job,
  read: readingOptionsOf(command),
  ...givenOptions(command, analysisOf(job).options),
  ...settingsFor(command.opts()),
});

function pooledPaths(argument: string): string[] {
  const paths = existsSync(argument) ? [argument] : argument.split(",");
  if (paths.includes("")) refuse(`The list of files "${argument}" has an empty item.`);
  return paths;
}

/** The lists of paths that the job opens: those of the arguments, then the files that its options name. */
export function pathsOf(settings: Settings, files: string[]): string[][] {
  const { reads, fileOptions = [] } = analysisOf(settings.job);
  const named = fileOptions.flatMap((name) => (settings as unknown as Record<string, string | undefined>)[name] ?? []);
  return [...(reads === "sites" ? files.map(pooledPaths) : [files]), ...named.map((path) => [path])];
}
