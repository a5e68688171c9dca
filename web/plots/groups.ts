import * as Plot from "@observablehq/plot";
import type { GroupSummary } from "../../src/index.js";
import { grouped } from "../../src/jobs/wording.js";
import { COLORS, type Figure } from "./figure.js";

const MOST_GROUPS = 20;

const weightText = (weight: number): string => (Number.isFinite(weight) ? String(Number(weight.toPrecision(3))) : "∞");

export function groupFigure(groups: GroupSummary[], isUsed: boolean): Figure {
  const shown = groups.slice(0, MOST_GROUPS);
  const places = [...shown.keys()];
  const names = shown.map(({ label }) => String(label).replace(/^(.{13}).{2,}$/s, "$1…"));
  const notes = shown.map(({ size, weight, discoveries }) =>
    [`w = ${weightText(weight)}`, `${grouped(size)} rows`, ...(isUsed ? [`${grouped(discoveries)} found`] : [])].join(
      " · ",
    ),
  );
  const more = groups.length > shown.length ? ` These are the first ${shown.length} of ${grouped(groups.length)}.` : "";
  const height = Math.max(260, 56 + 30 * shown.length);
  const band = (height - 56) / shown.length;
  const [bar, left] = [Math.min(20, band - 20), 44 + 6.5 * Math.max(...names.map(({ length }) => length))];
  return {
    id: "groups",
    title: isUsed ? "Groups and weights" : "Groups that the method weighted would form",
    caption: `Each p-value is multiplied by its group's weight w, so groups with fewer nulls are favoured. ∞ rejects nothing.${more}`,
    legend: [{ label: "Estimated share of true nulls", color: COLORS.purple, shape: "bar" }],
    plot: () => ({
      height,
      marginLeft: left,
      x: { label: "π₀ in the group", domain: [0, 1], ticks: 5 },
      y: {
        label: "Group",
        labelOffset: left - 4,
        type: "band",
        padding: 0,
        grid: false,
        ticks: places,
        tickFormat: (i) => names[i],
      },
      marks: [
        Plot.barX(shown, {
          x: "pi0",
          y: places,
          fill: COLORS.purple,
          insetTop: band / 2,
          insetBottom: band / 2 - bar,
          dx: 1,
        }),
        Plot.text(places, { y: places, text: notes, frameAnchor: "left", dx: 6, dy: -9 }),
      ],
    }),
  };
}
