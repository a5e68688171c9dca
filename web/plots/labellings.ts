import * as Plot from "@observablehq/plot";
import type { NamedLabelling } from "../../src/pipeline/relabel-summary.js";
import { CHARACTER, COLORS, countTick, type Figure, largest, shortened } from "./figure.js";

const MOST_BARS = 10;

export function labellingsFigure(labellings: NamedLabelling[], noun: string): Figure {
  const given = labellings.find(({ moves }) => moves.length === 0) ?? { moves: [], wins: 0, clearWins: 0 };
  const bars = [given, ...labellings.filter((other) => other !== given)].slice(0, MOST_BARS);
  const names = bars.map(({ moves }) => shortened(moves.join(", ") || "none: the given labels", 24));
  const y = [...bars.keys()];
  const more = labellings.length > MOST_BARS ? ` These are the ${MOST_BARS - 1} strongest of the others.` : "";
  return {
    id: "labellings",
    title: "Which labelling separates the samples best",
    caption: `Each bar is another way to form the groups, named by the samples that change sides. Where nothing differs, all win as many ${noun}s. One far ahead of the given labels points to a swap or a batch.${more}`,
    legend: [
      { label: "Wins", color: COLORS.pale, shape: "bar" },
      { label: "Clear wins: nominal p below 0.001", color: COLORS.blue, shape: "bar" },
    ],
    plot: () => ({
      marginLeft: 14 + 1.15 * CHARACTER * largest(names.map(({ length }) => length)),
      x: { label: `${noun[0].toUpperCase()}${noun.slice(1)}s won`, tickFormat: countTick, ticks: 4 },
      y: { type: "band", label: null, grid: false, ticks: y, tickFormat: (i: number) => names[i] },
      marks: [
        Plot.barX(bars, { y, x: "wins", fill: COLORS.pale }),
        Plot.barX(bars, { y, x: "clearWins", fill: COLORS.blue }),
      ],
    }),
  };
}
