// The command's flags, from the options that laws, procedures and analyses declare.
import { type Command, Option as Flag } from "commander";
import type { Option, Options } from "../../core/check/option.js";
import { kebabCase } from "../../pipeline/wording.js";
import { printLines } from "../terminal/messages.js";
import { parseCount, parseList, parseNumber, parseNumberOrName } from "./values.js";

/** The word for a value in `--help`, and how it is read. Names are checked later, with the API's messages. */
const KINDS: Record<Exclude<Option["kind"], "flag">, [string, (text: string) => unknown]> = {
  count: ["count", parseCount],
  number: ["number", parseNumber],
  choice: ["name", String],
  "number-or-name": ["value", parseNumberOrName],
  text: ["name", String],
  list: ["list", parseList],
  "one-or-list": ["name", (text) => (text.includes(",") ? parseList(text) : text)],
  counts: ["counts", (text) => parseList(text).map(parseCount)],
};

function flagsOfOption(
  name: string,
  { kind, help, choices, fallback, placeholder, isRequired, isNegatable }: Option,
): Flag[] {
  const long = kebabCase(name);
  if (kind === "flag") {
    const flag = new Flag(`--${fallback ? "no-" : ""}${long}`, help);
    return isNegatable ? [flag, new Flag(`--no-${long}`, `the opposite of --${long}`)] : [flag];
  }
  const [word, parse] = KINDS[kind];
  const text = `${help}${choices ? `: ${choices.join(", ")}` : ""}${fallback === undefined ? "" : ` (default: ${fallback})`}`;
  const parseOnce = (value: string, earlier: unknown): unknown => {
    const message = `--${long} is given twice, and only the last counts. To give several, list them with commas.`;
    if (kind === "list" && earlier !== undefined) printLines([], [{ code: "repeated-flag", message }]);
    return parse(value);
  };
  return [
    new Flag(`--${long} <${placeholder ?? word}>`, text).argParser(parseOnce).makeOptionMandatory(isRequired ?? false),
  ];
}

export const flagsOf = (options: Options): Flag[] =>
  Object.entries(options).flatMap(([name, option]) => flagsOfOption(name, option));

/** The values that the user gave for these options or flags, by their names in camel case. */
export function givenOptions(command: Command, options: Options | Flag[]): Record<string, unknown> {
  const names = Array.isArray(options) ? options.map((flag) => flag.attributeName()) : Object.keys(options);
  const given = names.filter((name) => command.getOptionValueSource(name) === "cli");
  return Object.fromEntries(given.map((name) => [name, command.getOptionValue(name)]));
}
