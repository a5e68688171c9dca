import type { FdrOptions } from "../../src/api/index.js";
import { analysisOf } from "../../src/pipeline/index.js";
import { kebabCase } from "../../src/pipeline/wording.js";
import { commandLine } from "../../src/views/run/command-line.js";
import { type JobRequest, RESULT_NAME } from "./messages.js";

function flagsOf(values: object): string[] {
  return Object.entries(values).flatMap(([name, value]) => {
    if (typeof value === "boolean") return [`--${value ? "" : "no-"}${kebabCase(name)}`];
    return [`--${kebabCase(name)}`, String(value)];
  });
}

/** The command that writes the same bytes as the download of all rows. */
export function commandOf({ files, settings }: JobRequest, options: FdrOptions): string {
  const { job, read: { header, ...read } = {}, ...others } = settings;
  const paths = files.map((list) => list.map(({ name }) => name.replace(/^-/, "./-")));
  return commandLine([
    job,
    ...(analysisOf(job).reads === "sites" ? paths.map(String) : paths.flat()),
    ...flagsOf({ ...others, ...read, ...options }),
    ...(header === undefined ? [] : ["--has-header", header ? "yes" : "no"]),
    "-o",
    RESULT_NAME,
  ]);
}
