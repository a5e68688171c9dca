import type { FdrOptions } from "../../src/api/index.js";
import { kebabCase } from "../../src/pipeline/wording.js";
import { commandLine } from "../../src/views/run/command-line.js";
import type { JobRequest } from "./messages.js";

export function flagsOf(values: object): string[] {
  return Object.entries(values).flatMap(([name, value]) => {
    if (typeof value === "boolean") return [`--${value ? "" : "no-"}${kebabCase(name)}`];
    return value === undefined ? [] : [`--${kebabCase(name)}`, String(value)];
  });
}

/** The command that writes the same rows as the download of all. */
export const commandOf = ({ words, output }: JobRequest, options: FdrOptions): string =>
  commandLine([...words, ...flagsOf(options), "-o", output]);
