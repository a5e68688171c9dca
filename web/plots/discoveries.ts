import * as Plot from "@observablehq/plot";
import type { Findings, LabelledCurve } from "../../src/views/run/types.js";
import { COLORS, countTick, DASHES, type Figure, largest, pairs } from "./figure.js";

/** The first is that of the method in use. */
const CURVE_COLORS = [COLORS.blue, COLORS.orange, COLORS.green, COLORS.purple];

const MARKS: Partial<Record<LabelledCurve["guarantee"], string>> = {
  asymptotic: "approximate",
  none: "no guarantee",
};

function labelOf({ label, isRecommended, guarantee }: LabelledCurve): string {
  const marks = [isRecommended && "recommended", MARKS[guarantee]].filter(Boolean);
  return marks.length > 0 ? `${label} (${marks.join("; ")})` : label;
}

export function discoveryFigure(curves: LabelledCurve[], { summary, errorRate }: Findings): Figure {
  const lines = curves.map((curve, i) => ({ ...curve, color: CURVE_COLORS[i], isDashed: curve.guarantee === "none" }));
  return {
    id: "discoveries",
    title: `Discoveries by level${curves.length > 1 ? " and method" : ""}`,
    caption:
      curves.length > 1
        ? "The dot is this result. The methods differ in what they guarantee, so choose one before looking at its count."
        : "The dot is this result. Choose the level before looking at its count.",
    legend: lines.map(({ color, isDashed, ...curve }) => ({
      label: labelOf(curve),
      color,
      shape: isDashed ? "dashed" : "line",
    })),
    plot: () => ({
      x: { label: `Level α of the ${errorRate}`, domain: [0, largest(curves[0].alpha)], ticks: 5 },
      y: {
        label: "Discoveries",
        tickFormat: countTick,
        domain: [0, largest([1, ...curves.flatMap(({ discoveries }) => [...discoveries])])],
        nice: true,
      },
      marks: [
        lines.map(({ alpha, discoveries, color, isDashed }, i) =>
          Plot.line(pairs(alpha, discoveries), {
            stroke: color,
            strokeWidth: i === 0 ? 3 : 1.5,
            strokeDasharray: isDashed ? DASHES : undefined,
          }),
        ),
        Plot.dot([[summary.alpha, summary.discoveries]], { r: 5, fill: CURVE_COLORS[0], stroke: "var(--card)" }),
      ],
    }),
  };
}
