import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { refuse } from "../../core/errors.js";
import { PROCEDURE_OPTIONS } from "../../core/procedures/options.js";
import type { Source } from "../../io/index.js";
import { analysisOf, type Settings, settingsFor } from "../../pipeline/index.js";
import { withSources } from "../files/input.js";
import { type Opened, withOutputs } from "../files/output.js";
import { flagsOf, givenOptions } from "../options/flags.js";
import { addOptions } from "../options/help.js";
import { addReadingOptions, readingOptionsOf } from "../options/reading.js";
import { addThreadOptions, type CommandRun, withRun } from "../run.js";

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

/** For the steps before `fit`, which need to know of the method only whether it is `relabel`. They write `what`. */
export function addShardOptions(command: Command, job: string, what: string): void {
  const method = new Option("--method <name>", "relabel changes the test, so every step needs it").choices(["relabel"]);
  if (analysisOf(job).canRelabel) addOptions(command, "Test:", [method, ...flagsOf({ seed: PROCEDURE_OPTIONS.seed })]);
  addOptions(command, "Output:", [
    new Option("-o, --output <file>", `${what} to write`).makeOptionMandatory(),
    new Option("--part <name>", "tells shards with the same content apart (default: a hash of the input)"),
  ]);
  addThreadOptions(command);
  addReadingOptions(command);
}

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

/** Gives `work` the sources of the job that a command describes, its outputs, and its threads. */
export function withJobFiles<Given extends Record<string, string | undefined>, Result>(
  command: Command,
  settings: Settings,
  names: Given,
  work: (sources: Source[][], outputs: Opened<Given>, run: CommandRun) => Promise<Result>,
): Promise<Result> {
  const paths = pathsOf(settings, command.args);
  return withOutputs(names, paths.flat(), (outputs) =>
    withSources(paths, (sources) => withRun(command, (run) => work(sources, outputs, run))),
  );
}
