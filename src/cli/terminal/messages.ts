import { type Warning, worded } from "../../core/errors.js";
import { kebabCase } from "../../pipeline/wording.js";

/** The library says "option finiteSample" where a user of the command typed `--finite-sample`. */
const flagOf = (option: string): string => (option.startsWith("-") ? option : `--${kebabCase(option)}`);

export const withFlags = ({ message, parts }: Pick<Warning, "message" | "parts">): string =>
  parts ? worded(parts, flagOf) : message;

/** Text from a file must not steer the terminal. */
const printable = (line: string): string => line.replace(/[^\P{Cc}\t\n]/gu, "\ufffd");

export function printLines(lines: string[], warnings: Warning[] = []): void {
  const all = [...lines, ...warnings.map((warning) => `warning: ${withFlags(warning)}`)];
  process.stderr.write(all.map((line) => `${printable(line)}\n`).join(""));
}
