import * as Plot from "@observablehq/plot";
import type { Findings } from "../../src/views/run/types.js";
import { COLORS, type Figure, GROUP_COLORS, shortened } from "./figure.js";

const MOST_FIGURES = 4;
/** The shares of each axis that a name takes. */
const NAME_ROOM = { x: 0.22, y: 0.08 };
const PALETTE = [COLORS.blue, COLORS.orange, COLORS.ink, COLORS.red, COLORS.sky, COLORS.grey, ...GROUP_COLORS];

/** The samples on their first two principal components, once for each column that puts them in groups. */
export function componentFigures({ summary, sheetColumns, groupNames = ["", ""] }: Findings): Figure[] {
  const { samples = [], explained = [] } = summary.sampleChecks ?? {};
  const placed = samples.flatMap(({ components, name, isOutlier, copyOf }, sample) => {
    const isOdd = isOutlier || copyOf !== undefined;
    return components ? [{ x: components[0], y: components[1], name: shortened(name, 18), isOdd, sample }] : [];
  });
  if (placed.length < 3 || !(explained[0] > 0)) return [];
  const spans = (["x", "y"] as const).map((axis) => {
    const values = placed.map((own) => own[axis]);
    return { axis, room: NAME_ROOM[axis] * (Math.max(...values) - Math.min(...values)) };
  });
  // Names that would hide each other are left out, but never that of an odd sample.
  const named = placed.filter(({ isOdd }) => isOdd);
  for (const own of placed)
    if (!named.some((other) => spans.every(({ axis, room }) => Math.abs(own[axis] - other[axis]) <= room)))
      named.push(own);
  const [compared = { name: "group" }, ...others] = sheetColumns;
  const columns = [{ ...compared, values: samples.map(({ group }) => group) }, ...others];
  const axis = (i: number): Plot.ScaleOptions => ({
    label: `Component ${i + 1} (${Math.round(100 * explained[i])}% of the variance)`,
    inset: i === 0 ? 44 : 20,
    ticks: 5,
  });
  return columns
    .filter(({ values }) => new Set(values).size <= PALETTE.length)
    .slice(0, MOST_FIGURES)
    .map(({ name, values }, i) => {
      const [levels, colors] = i === 0 ? [groupNames, GROUP_COLORS] : [[...new Set(values)], PALETTE];
      return {
        id: `components-${i + 1}`,
        title: `The samples, by ${shortened(name, 40)}`,
        caption:
          i === 0
            ? "Principal components: alike samples lie near each other. A ring marks one that stands out, or a copy."
            : "If these colours form clusters, compare the groups within this column.",
        legend: levels.map((level, j) => ({ label: shortened(level, 30), color: colors[j], shape: "dot" })),
        plot: () => ({
          height: 320,
          x: axis(0),
          marginLeft: 68,
          y: { ...axis(1), labelOffset: 64 },
          color: { type: "identity" },
          marks: [
            Plot.dot(placed, {
              x: "x",
              y: "y",
              r: 5,
              fillOpacity: 0.8,
              fill: ({ sample }) => colors[levels.indexOf(values[sample])],
            }),
            Plot.dot(
              placed.filter(({ isOdd }) => isOdd),
              { x: "x", y: "y", r: 9, stroke: COLORS.red },
            ),
            Plot.text(named, { x: "x", y: "y", text: "name", dy: -13, fontSize: 10, fill: "var(--muted)" }),
          ],
        }),
      };
    });
}
