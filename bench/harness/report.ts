import { settings } from "./settings.js";

/** Its cells are measured only if the line is asked for. */
export interface Line {
  label: string;
  cells(): Promise<string[]>;
}

export interface Table {
  title: string;
  note: string;
  columns: string[];
  lines: Line[];
}

export type Section = Table[];

/** Something that a line needs is absent. The line says so, and the run goes on. */
export class Unavailable extends Error {}

const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString("en-US");

export const count = (value: number): string => value.toLocaleString("en-US");
export const times = (ratio: number): string => `${figure(ratio)}×`;
export const perRow = (bytes: number, rows: number): string => `${figure(bytes / rows)} B`;

export function duration(seconds: number): string {
  if (seconds >= 1) return `${figure(seconds)} s`;
  if (seconds >= 1e-3) return `${figure(seconds * 1e3)} ms`;
  return seconds >= 1e-6 ? `${figure(seconds * 1e6)} µs` : `${figure(seconds * 1e9)} ns`;
}

export function size(bytes: number): string {
  if (bytes >= 2 ** 30) return `${figure(bytes / 2 ** 30)} GiB`;
  return bytes >= 2 ** 20 ? `${figure(bytes / 2 ** 20)} MiB` : `${figure(bytes / 2 ** 10)} KiB`;
}

function verdict(target: string, isMet: boolean): string {
  return `${target}: ${isMet ? "met" : "**short**"}${settings.scale === 1 ? "" : " (scaled)"}`;
}

type Format = (value: number) => string;

export const atLeast = (value: number, target: number, format: Format): string =>
  verdict(`≥ ${format(target)}`, value >= target);

export const atMost = (value: number, target: number, format: Format): string =>
  verdict(`≤ ${format(target)}`, value <= target);

async function cellsOf(line: Line): Promise<string[]> {
  try {
    return await line.cells();
  } catch (error) {
    if (error instanceof Unavailable) return [error.message];
    console.error(error);
    process.exitCode = 1;
    return ["**failed**"];
  }
}

/** Measures and prints the lines that match `text`, one at a time. Returns how many there were. */
export async function printTable({ title, note, columns, lines }: Table, text: string): Promise<number> {
  const matches = (words: string): boolean => words.toLowerCase().includes(text.toLowerCase());
  const wanted = lines.filter(({ label }) => matches(label) || matches(title));
  if (wanted.length === 0) return 0;
  const row = (cells: string[]): string => `| ${columns.map((_, j) => cells[j] ?? "").join(" | ")} |`;
  console.log(`\n## ${title}\n\n${note}\n\n${row(columns)}\n|${"---|".repeat(columns.length)}`);
  for (const line of wanted) console.log(row([line.label, ...(await cellsOf(line))]));
  return wanted.length;
}
