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
      ? `at a ${errorRate.name} of ${percent(alpha)}`
      : `with a chance of at most ${percent(alpha)} that over ${percent(proportion)} of them are false`;
  const found = `${grouped(discoveries)} ${discoveries === 1 ? "discovery" : "discoveries"}`;
  return [element("strong", {}, found), ` among ${plural(m, noun)}, ${level}.`];
}

export function directionItems({ summary }: Findings, directions: Directions, contrast: Contrast): HTMLElement[] {
  const item = (className: string, count: number, phrase: string): HTMLElement =>
    element("li", { className }, element("b", {}, grouped(count)), " ", phrase);
  const others = summary.discoveries - directions.up - directions.down;
  return [
    ...(["up", "down"] as const).map((name) =>
      item(name, contrast[name].change === CHANGES.up ? directions.up : directions.down, contrast[name].phrase),
    ),
    ...(others > 0 ? [item("found", others, "without a direction")] : []),
  ];
}

export function factItems({ summary, methodLabel, errorRate, guarantee, isWeighted }: Findings): HTMLElement[] {
  const { controls, usesPi0, pi0, threshold, rows, m, discoveries, bhDiscoveries } = summary;
  const { rho } = summary as { rho?: number };
  const facts = [
    ["Method", methodLabel],
    ["Guarantee", guarantee.text.replace("π0", "π₀")],
    controls !== "FDR" && ["It controls", `The ${errorRate.meaning}`],
    usesPi0 && ["Share of true nulls, π₀", rounded(pi0)],
    discoveries > 0 && [isWeighted ? "Threshold on p × weight" : "Threshold on p", rounded(threshold)],
    controls === "FDR" &&
      bhDiscoveries !== undefined &&
      bhDiscoveries !== discoveries && ["Plain Benjamini-Hochberg finds", grouped(bhDiscoveries)],
    rho !== undefined && ["Variation between replicates, ρ₀", rounded(rho)],
    rows > m && ["Missing or filtered", grouped(rows - m)],
  ];
  return facts
    .filter((fact) => fact !== false)
    .map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value)));
}

export function warningItems({ summary, guarantee }: Findings): HTMLElement[] {
  const unproven =
    guarantee.group === "none"
      ? ["This method has no guarantee here: the error rate may be above the stated one."]
      : [];
  const messages = [...summary.warnings.map(({ message }) => message), ...unproven];
  return messages.map((message) => element("li", {}, element("b", {}, "Warning: "), message));
}
