import * as Plot from "@observablehq/plot";
import type { NullCdfs } from "../../src/views/index.js";
import { COLORS, type Figure, GUIDE, pairs } from "./figure.js";

const EXAMPLE_COLORS = [COLORS.orange, COLORS.green, COLORS.purple];

export function nullCdfFigure({ t, mean, examples }: NullCdfs): Figure {
  const thin = examples.length > 0 ? " Thin lines are common laws, by how many values p can take." : "";
  return {
    id: "null-cdfs",
    title: "Null distributions",
    caption: `The gap below the diagonal is power lost by assuming uniform nulls.${thin}`,
    legend: [
      { label: "Mean", color: COLORS.blue, shape: "line" },
      ...examples.map(({ support }, i) => ({
        label: `${support.length} values`,
        color: EXAMPLE_COLORS[i],
        shape: "line" as const,
      })),
      { label: "Uniform", color: COLORS.ink, shape: "dashed" },
    ],
    plot: () => ({
      x: { label: "t", domain: [0, 1], ticks: 5 },
      y: { label: "F(t) = P(p ≤ t) under the null", domain: [0, 1] },
      marks: [
        Plot.line(pairs(t, t), GUIDE),
        examples.map(({ support, cdf }, i) =>
          Plot.line([[0, 0], ...pairs(support, cdf), [1, 1]], {
            curve: "step-after",
            stroke: EXAMPLE_COLORS[i],
            strokeWidth: 1.2,
          }),
        ),
        Plot.line(pairs(t, mean), { curve: "step-after", stroke: COLORS.blue, strokeWidth: 2.4 }),
      ],
    }),
  };
}
