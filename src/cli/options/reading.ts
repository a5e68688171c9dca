import { type Command, Option } from "commander";
import type { ReadOptions } from "../../io/index.js";
import { givenOptions } from "./flags.js";
import { addOptions } from "./help.js";
import { parseCount } from "./values.js";

const options = (): Option[] => [
  new Option("--delimiter <name>", "what separates the cells").choices(["tab", "comma", "semicolon", "pipe", "space"]),
  new Option("--has-header <answer>", "whether the first row names the columns").choices(["yes", "no"]),
  new Option("--decimal <mark>", "the decimal mark").choices([".", ","]),
  new Option("--encoding <name>", "such as utf-8, utf-16le or windows-1252"),
  new Option("--sheet <name>", "the sheet of a workbook, by name or number from 1"),
  new Option("--skip <lines>", "lines to skip at the top").argParser(parseCount),
];

export function addReadingOptions(command: Command): void {
  addOptions(command, "Reading (detected unless given):", options());
}

export function readingOptionsOf(command: Command): ReadOptions {
  const { hasHeader, ...others } = givenOptions(command, options());
  return hasHeader === undefined ? others : { ...others, header: hasHeader === "yes" };
}
