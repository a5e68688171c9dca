import type { Command, Option } from "commander";

export function withExamples(command: Command, examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  discrete-fdr ${line}`).join("\n")}`);
}

export function addOptions(command: Command, heading: string, options: Option[]): void {
  for (const option of options) command.addOption(option.helpGroup(heading));
}
