import * as Plot from "@observablehq/plot";
import type { TableRow } from "../../src/views/run/row-table.js";
import type { Findings } from "../../src/views/run/types.js";
import {
  CHARACTER,
  COLORS,
  type Figure,
  GROUP_COLORS,
  groupLegend,
  largest,
  shortened,
  shortNumber,
} from "./figure.js";

/** One gene's count, or one site's level, in each sample. */
export function sampleValuesFigure({ cells }: TableRow, name: string, { samples, groupNames, noun }: Findings): Figure {
  const isGene = noun === "gene";
  const bars = samples
    .toSorted((first, second) => first.group - second.group)
    .map(({ columns, sizeFactor = 1, group, stratum, name: sample }, x) => {
      const [count, rest] = columns.map((column) => Number(cells[column]));
      const text = isGene ? cells[columns[0]] : count + rest > 0 ? `${count}/${count + rest}` : "no reads";
      const label = shortened(stratum === undefined ? sample : `${sample} (${stratum})`, 26);
      return { x, y: count / (isGene ? sizeFactor : count + rest) || 0, text, label, color: GROUP_COLORS[group] };
    });
  const room = CHARACTER * largest(bars.map(({ label }) => label.length));
  return {
    id: "sample-values",
    fileName: name,
    title: name,
    caption: isGene
      ? "A bar is a sample's count, scaled to a library of average size. Above it is the count as it was read."
      : "A bar is a sample's level. Above it are the counted reads, out of all.",
    legend: groupLegend(groupNames),
    isWide: true,
    plot(available) {
      const width = Math.min(available, 120 + 110 * bars.length);
      const side = (width - 72) / bars.length;
      const isTurned = room > side;
      const marginBottom = isTurned ? 0.72 * room + 22 : 28;
      return {
        width,
        height: 232 + marginBottom,
        marginTop: 22,
        marginBottom,
        x: {
          type: "band",
          label: null,
          padding: 0.3,
          tickFormat: (x: number) => (side > 10 ? bars[x].label : ""),
          tickRotate: isTurned ? -45 : 0,
        },
        y: isGene
          ? { label: "Normalised count", domain: [0, largest([1, ...bars.map(({ y }) => y)])], tickFormat: shortNumber }
          : { label: "Level", domain: [0, 1] },
        color: { type: "identity" },
        marks: [
          Plot.barY(bars, { x: "x", y: "y", fill: "color" }),
          side > 34 ? Plot.text(bars, { x: "x", y: "y", text: "text", dy: -8, fill: COLORS.ink, fontSize: 11 }) : null,
        ],
      };
    },
  };
}
