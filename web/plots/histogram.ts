import * as Plot from "@observablehq/plot";
import type { Histogram } from "../../src/views/index.js";
import { COLORS, countTick, type Figure, GUIDE, type LegendEntry, largest, pairs, rootTicks } from "./figure.js";

/** A last bar this many times the others would flatten them on a linear axis. */
const DOMINANT = 3;

export function histogramFigure({ edges, observed, expected }: Histogram, pi0: number): Figure {
  const steps = (share: number): [number, number][] =>
    pairs(
      edges,
      edges.map((_, i) => share * expected[Math.min(i, expected.length - 1)]),
    );
  const isRoot = observed[observed.length - 1] > DOMINANT * largest(observed.slice(0, -1));
  const ticks = rootTicks(largest([...observed, ...expected]));
  const scaled: LegendEntry[] = pi0 < 1 ? [{ label: "The same × π₀", color: COLORS.ink, shape: "dashed" }] : [];
  return {
    id: "histogram",
    title: "P-values against their nulls",
    caption: "Bars above the line near 0 are signal. Discrete nulls pile up near 1, so the line need not be flat.",
    legend: [
      { label: "Observed", color: COLORS.sky, shape: "bar" },
      { label: "Expected if all null", color: COLORS.ink, shape: "line" },
      ...scaled,
    ],
    plot: () => ({
      x: { label: "p-value", domain: [0, 1], ticks: 5 },
      y: {
        tickFormat: countTick,
        ...(isRoot
          ? { label: "Rows (square-root scale)", type: "sqrt", ticks, insetTop: 4 }
          : { label: "Rows", nice: true }),
      },
      marks: [
        Plot.rectY(observed, {
          x1: edges.slice(0, -1),
          x2: edges.slice(1),
          y: observed,
          fill: COLORS.sky,
          insetLeft: 1,
        }),
        Plot.line(steps(1), { curve: "step-after", stroke: COLORS.ink }),
        scaled.map(() => Plot.line(steps(pi0), { curve: "step-after", ...GUIDE })),
      ],
    }),
  };
}
