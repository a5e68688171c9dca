// What the plots of rows share: their dots, and the axes of significance and of effect.
import * as Plot from "@observablehq/plot";
import { CHANGES, type Dots, type Findings } from "../../src/views/run/types.js";
import { svgElement } from "../dom.js";
import type { Contrast } from "../result/contrast.js";
import { COLORS, countTick, GUIDE, type LegendEntry, largest, rootTicks } from "./figure.js";

export interface Scatter extends Dots {
  /** What was found in each dot's row. */
  changes: Uint8Array;
}

/** Above this, a linear axis would flatten the bulk of the rows. */
const LINEAR_TOP = 40;

/** In pixels. No plot is as tall. */
const TALLEST = 4096;

export const POINTING = "Point at a dot for its name, and click to find it in the table.";

/** One path draws tens of thousands of dots far faster than an element for each. */
function dots(x: Float64Array, y: Float64Array, isDrawn: (dot: number) => boolean, color: string): Plot.Markish {
  return (_, scales) => {
    // Dots on one pixel are drawn once.
    const pixels = new Set<number>();
    for (let i = 0; i < x.length; i++) {
      if (isDrawn(i)) pixels.add(Math.round(scales.x?.(x[i])) * TALLEST + Math.round(scales.y?.(y[i])));
    }
    const moves = Array.from(pixels, (pixel) => `M${Math.floor(pixel / TALLEST)} ${pixel % TALLEST}h.1`);
    return svgElement("path", { d: moves.join(""), stroke: color, "stroke-width": 4, "stroke-linecap": "round" });
  };
}

/** The discoveries over the other rows, each direction in its colour. `isPale` sets some of the others apart. */
export function dotLayers(
  { x, y, changes }: Pick<Scatter, "x" | "y" | "changes">,
  contrast: Contrast | undefined,
  isPale: (dot: number) => boolean = () => true,
): { marks: Plot.Markish[]; legend: LegendEntry[] } {
  const found = [
    ...(contrast
      ? [
          { ...contrast.up, color: COLORS.red },
          { ...contrast.down, color: COLORS.blue },
        ]
      : []),
    ...(!contrast || changes.includes(CHANGES.undirected)
      ? [{ change: CHANGES.undirected, phrase: "discovery", color: contrast ? COLORS.green : COLORS.red }]
      : []),
  ];
  return {
    marks: [
      dots(x, y, (i) => changes[i] === CHANGES.none && isPale(i), COLORS.pale),
      dots(x, y, (i) => changes[i] === CHANGES.none && !isPale(i), COLORS.grey),
      ...found.map(({ change, color }) => dots(x, y, (i) => changes[i] === change, color)),
    ],
    legend: [...found, { phrase: "not significant", color: COLORS.pale }].map(({ phrase, color }) => ({
      label: phrase,
      color,
      shape: "dot",
    })),
  };
}

export interface Axis {
  /** With the infinite ones moved to the edge. */
  values: Float64Array;
  scale: Plot.ScaleOptions;
  /** Where it has guide lines. */
  rules: number[];
  remark: string;
}

/** The axis of −log10 p, with the threshold. */
export function heightAxis(heights: Float64Array, { summary, isWeighted }: Findings): Axis & { mark: Plot.Markish } {
  const { threshold, discoveries } = summary;
  const rules =
    isWeighted || summary.relabelling || discoveries === 0 || threshold === 0 ? [] : [-Math.log10(threshold)];
  const top = 1.05 * largest([1, ...rules, ...heights]);
  const root = {
    label: "−log₁₀ p (square-root scale)",
    type: "sqrt",
    ticks: rootTicks(top),
    tickFormat: countTick,
  } as const;
  return {
    values: heights.map((height) => Math.min(height, top)),
    scale: { domain: [0, top], insetBottom: 4, ...(top > LINEAR_TOP ? root : { label: "−log₁₀ p" }) },
    rules,
    mark: Plot.ruleY(rules, GUIDE),
    remark: `${rules.length > 0 ? " The dashed line is the threshold." : ""}${heights.includes(Infinity) ? " Rows with p = 0 are at the top." : ""}`,
  };
}

/** The axis of the effect, from the chosen baseline. Infinite effects get a lane at either end. */
export function effectAxis(effects: Float64Array, { sign, label }: Contrast): Axis {
  const reach = largest(effects.map(Math.abs)) || 1;
  const hasInfinite = effects.some((effect) => !Number.isFinite(effect));
  const edge = reach * (hasInfinite ? 1.22 : 1.03);
  const steps = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(reach / 3)));
  const step = steps.find((size) => size >= reach / 3.5) as number;
  const ticks = [-3, -2, -1, 0, 1, 2, 3]
    .map((i) => Number((i * step).toPrecision(2)))
    .filter((tick) => Math.abs(tick) <= reach);
  return {
    values: effects.map((effect) => Math.max(-edge, Math.min(edge, sign * effect))),
    scale: {
      label,
      domain: [-edge, edge],
      inset: 8,
      ticks: hasInfinite ? [-edge, ...ticks, edge] : ticks,
      tickFormat: (tick: number) =>
        Math.abs(tick) === edge ? `${tick < 0 ? "−" : "+"}∞` : String(tick).replace("-", "−"),
    },
    rules: hasInfinite ? [-1.11 * reach, 1.11 * reach] : [],
    remark: hasInfinite ? " A zero count puts a row at ±∞." : "",
  };
}
