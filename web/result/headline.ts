import { grouped, rounded } from "../../src/pipeline/wording.js";
import { CHANGES, type Directions, type Findings } from "../../src/views/run/types.js";
import { type Child, element, plural } from "../dom.js";
import type { Contrast } from "./contrast.js";

const percent = (share: number): string => `${rounded(100 * share)}%`;

export function sentenceOf({ summary, errorRate, noun }: Findings): Child[] {
  const { alpha, proportion, m, discoveries } = summary;
  if (m === 0) return ["There are no rows to test."];
  const level =
    proportion === undefined
      ? `at a ${errorRate} of ${percent(alpha)}`
      : `with a chance of at most ${percent(alpha)} that over ${percent(proportion)} of them are false`;
  const found = `${grouped(discoveries)} ${discoveries === 1 ? "discovery" : "discoveries"}`;
  return [element("strong", {}, found), ` among ${plural(m, noun)}, ${level}.`];
}

export function directionItems(
  { summary, tested }: Findings,
  directions: Directions,
  contrast: Contrast,
): HTMLElement[] {
  const item = (className: string, count: number, phrase: string): HTMLElement =>
    element("li", { className }, element("b", {}, grouped(count)), " ", phrase);
  const others = summary.discoveries - directions.up - directions.down;
  return [
    ...(["up", "down"] as const).map((name) => {
      const { change, phrase } = contrast[name];
      const stored = change === CHANGES.up ? "up" : "down";
      const isUntested = tested !== undefined && tested !== stored && directions[stored] === 0;
      if (isUntested) return element("li", { className: "notes" }, `One-sided: not tested for being ${phrase}`);
      return item(name, directions[stored], phrase);
    }),
    ...(others > 0 ? [item("found", others, "without a direction")] : []),
  ];
}

function promiseOf({ summary: { controls, alpha, proportion = 0, discoveries } }: Findings): string {
  if (controls === "FWER") return `The chance that any discovery is false is at most ${percent(alpha)}.`;
  if (controls === "FDX")
    return `The chance that over ${percent(proportion)} of the discoveries are false is at most ${percent(alpha)}.`;
  const here = alpha * discoveries >= 2 ? `, which would be ${grouped(Math.round(alpha * discoveries))} of these` : "";
  return `On average, at most ${percent(alpha)} of the discoveries are false${here}.`;
}

function conditionOf({ guarantee, isApproximate, noun, summary }: Findings): string {
  const hasSamples = (summary as { samples?: unknown[] }).samples?.length;
  if (guarantee.group === "none") return "Nothing shows that this holds for this method, and more may be false.";
  if (isApproximate)
    return `Here that is a target, not a promise: the test rests on estimates, and more can be false, above all where few ${noun}s change.`;
  if (summary.relabelling)
    return `That needs no model of the replicates: it is proven for independent ${noun}s that all samples cover, and measured in simulations otherwise. A batch that coincides with the groups cannot be told from them.`;
  const proof = {
    "any-dependence": `That is proven, however the ${noun}s depend on each other.`,
    independence: `That is proven if the ${noun}s are independent of each other.`,
    asymptotic: `That holds approximately, for many ${noun}s that depend little on each other.`,
  }[guarantee.group];
  return hasSamples === 2
    ? `${proof} It is about these two samples: without replicates, it says nothing of others like them.`
    : proof;
}

/** What the level means, and whether it holds for this run. */
export const meaningOf = (findings: Findings): string => `${promiseOf(findings)} ${conditionOf(findings)}`;

export function factsOf({ summary, methodLabel, guarantee, isWeighted, isApproximate, sites }: Findings): string[][] {
  const { controls, usesPi0, pi0, threshold, rows, m, discoveries, bhDiscoveries, relabelling } = summary;
  const { rho } = summary as { rho?: number };
  const facts = [
    sites !== undefined && ["Single sites", `${grouped(sites.discoveries)} discoveries among ${grouped(sites.m)}`],
    ["Method", methodLabel],
    !isApproximate && !relabelling && ["Guarantee", guarantee.text.replace("π0", "π₀")],
    usesPi0 && ["Share of true nulls, π₀", rounded(pi0)],
    relabelling !== undefined && [
      "Ways to label the samples",
      relabelling.designLabellings < 1e9 ? grouped(Math.round(relabelling.designLabellings)) : "over a billion",
    ],
    relabelling !== undefined && ["Fewest discoveries possible", String(relabelling.fewestDiscoveries)],
    discoveries > 0 && !relabelling && [isWeighted ? "Threshold on p × weight" : "Threshold on p", rounded(threshold)],
    controls === "FDR" &&
      bhDiscoveries !== undefined &&
      bhDiscoveries !== discoveries && ["Plain Benjamini-Hochberg finds", grouped(bhDiscoveries)],
    rho !== undefined && ["Variation between replicates, ρ₀", rounded(rho)],
    rows > m && ["Missing or filtered", grouped(rows - m)],
  ];
  return facts.filter((fact) => fact !== false);
}

export const factItems = (findings: Findings): HTMLElement[] =>
  factsOf(findings).map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value)));

export const warningItems = ({ summary }: Findings): HTMLElement[] =>
  summary.warnings.map(({ message }) => element("li", {}, element("b", {}, "Warning: "), message));

/** For a file that must say what it is. */
export const aboutRows = (findings: Findings, contrast: Contrast | undefined): string[][] => [
  ["Result", element("p", {}, ...sentenceOf(findings)).textContent ?? ""],
  ["Level α", String(findings.summary.alpha)],
  ["Meaning", meaningOf(findings)],
  ...(contrast ? [["Effect", contrast.label]] : []),
  ...(contrast?.baseline ? [["Baseline", contrast.baseline]] : []),
  ...factsOf(findings),
  ...findings.summary.warnings.map(({ message }) => ["Warning", message]),
  ["Files", findings.files.join(", ")],
  ["Command", findings.command],
];
