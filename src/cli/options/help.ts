import type { Command, Option } from "commander";

export function withExamples(command: Command, examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  discrete-fdr ${line}`).join("\n")}`);
}

export function addOptions(command: Command, heading: string, options: Option[]): void {
  for (const option of options) command.addOption(option.helpGroup(heading));
}

/** The values that the user gave for `options`, by their names in camel case. */
export function givenValues(command: Command, options: Option[]): Record<string, unknown> {
  const names = options.map((option) => option.attributeName());
  const given = names.filter((name) => command.getOptionValueSource(name) === "cli");
  return Object.fromEntries(given.map((name) => [name, command.getOptionValue(name)]));
}
