import * as Plot from "@observablehq/plot";
import type { Histogram } from "../../src/views/index.js";
import { COLORS, countTick, type Figure, pairs } from "./figure.js";

export function histogramFigure({ edges, observed, expected }: Histogram, pi0: number): Figure {
  const scaled = edges.map((_, i) => pi0 * expected[Math.min(i, expected.length - 1)]);
  const nulls = pi0 < 1 ? `Expected of the true nulls (π₀ = ${pi0.toPrecision(3)})` : "Expected if all nulls are true";
  return {
    id: "histogram",
    title: "P-values against their nulls",
    caption: "Bars above the line near 0 are signal. Discrete nulls pile up near 1, so the line need not be flat.",
    legend: [
      { label: "Observed", color: COLORS.sky, shape: "bar" },
      { label: nulls, color: COLORS.ink, shape: "line" },
    ],
    plot: () => ({
      x: { label: "p-value", domain: [0, 1], ticks: 5 },
      y: { label: "Rows", tickFormat: countTick, nice: true },
      marks: [
        Plot.rectY(observed, {
          x1: edges.slice(0, -1),
          x2: edges.slice(1),
          y: observed,
          fill: COLORS.sky,
          insetLeft: 1,
        }),
        Plot.line(pairs(edges, scaled), { curve: "step-after", stroke: COLORS.ink }),
      ],
    }),
  };
}
