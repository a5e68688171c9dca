import * as Plot from "@observablehq/plot";
import { grouped } from "../../src/jobs/wording.js";
import type { NullCdfs } from "../../src/views/index.js";
import { COLORS, type Figure, GUIDE, pairs } from "./figure.js";

export function nullCdfFigure({ t, mean, common }: NullCdfs): Figure {
  const rows = common.reduce((sum, law) => sum + law.rows, 0);
  const laws = common.length === 1 ? "The only law" : `The ${common.length} commonest laws`;
  return {
    id: "null-cdfs",
    title: "Null distributions",
    caption:
      "The further a null falls below the diagonal, the more power a method that assumes uniform nulls gives away.",
    legend: [
      { label: "Mean of all rows", color: COLORS.blue, shape: "line" },
      { label: `${laws} (${grouped(rows)} rows)`, color: COLORS.orange, shape: "line" },
      { label: "Uniform", color: COLORS.ink, shape: "dashed" },
    ],
    plot: () => ({
      x: { label: "t", domain: [0, 1], ticks: 5 },
      y: { label: "F(t) = P(p ≤ t) under the null", domain: [0, 1] },
      marks: [
        Plot.line(pairs(t, t), GUIDE),
        common.map(({ support, cdf }) =>
          Plot.line([[0, 0], ...pairs(support, cdf), [1, 1]], {
            curve: "step-after",
            stroke: COLORS.orange,
            strokeWidth: 1.2,
          }),
        ),
        Plot.line(pairs(t, mean), { curve: "step-after", stroke: COLORS.blue, strokeWidth: 2.2 }),
      ],
    }),
  };
}
