import type { Estimate } from "./monte-carlo.js";

export function table(header: string[], rows: (string | number)[][]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** The standard error follows in units of the last digit: 0.048(3) is 0.048 ± 0.003. It is rounded up. */
export function withError({ mean, error }: Estimate, digits = 3): string {
  return `${mean.toFixed(digits)}(${Math.ceil(error * 10 ** digits)})`;
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->`. */
export function replaceSection(page: string, name: string, content: string): string {
  const opening = `<!-- ${name} -->`;
  const start = page.indexOf(opening);
  const end = page.indexOf(`<!-- /${name} -->`, start);
  if (start < 0 || end < 0) throw new Error(`The page has no section marked ${opening}.`);
  return `${page.slice(0, start)}${opening}\n\n${content}\n\n${page.slice(end)}`;
}
