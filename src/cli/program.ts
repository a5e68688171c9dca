import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { DiscreteFdrError } from "../core/errors.js";
import { addAnalysisCommands } from "./commands/analyze.js";
import { addAnnotateCommand } from "./commands/annotate.js";
import { addFitCommand } from "./commands/fit.js";
import { addMomentsCommands } from "./commands/moments.js";
import { addPageCommand } from "./commands/page.js";
import { addSimulateCommand } from "./commands/simulate.js";
import { addStudyCommand } from "./commands/study.js";
import { addTallyCommand } from "./commands/tally.js";
import { BAD_USAGE, exitStatus } from "./failure.js";
import { withExamples } from "./options/help.js";
import { printLines, withFlags } from "./terminal/messages.js";

const COMMANDS = [
  addStudyCommand,
  addAnalysisCommands,
  addSimulateCommand,
  addTallyCommand,
  addFitCommand,
  addAnnotateCommand,
  addMomentsCommands,
  addPageCommand,
];

function createProgram(): Command {
  const program = new Command("discrete-fdr")
    .description("Exact tests on counts, and false discovery rate control for discrete p-values.")
    .version(manifest.version)
    .configureHelp({
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace("[options]", "").trim()}`,
    })
    .showHelpAfterError("Add --help for the options and examples.")
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);
  return withExamples(program, ["study --example -o results", "fisher tables.tsv -o result.tsv", "fisher --help"]);
}

/** Runs the command and gives its exit status. Only a fault of the program itself is thrown. */
export async function run(args: string[]): Promise<number> {
  try {
    await createProgram().parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
    if (!(error instanceof DiscreteFdrError)) throw error;
    printLines([`error: ${withFlags(error)}`]);
    return exitStatus(error);
  }
}
