import * as Plot from "@observablehq/plot";
import type { Dots } from "../../src/views/run/types.js";

export interface LegendEntry {
  label: string;
  color: string;
  shape: "bar" | "line" | "dashed" | "dot";
}

/** A view, ready to be drawn at any width. */
export interface Figure {
  id: string;
  title: string;
  /** How to read it. */
  caption: string;
  legend: LegendEntry[];
  /** For its file, where the id says too little. */
  fileName?: string;
  isWide?: boolean;
  /** On the scales of its axes. */
  dots?: Dots;
  plot(width: number): Plot.PlotOptions;
}

/** Okabe and Ito's palette, which the style sheet adapts to light and dark. */
export const COLORS = {
  blue: "var(--blue)",
  orange: "var(--orange)",
  green: "var(--green)",
  red: "var(--red)",
  purple: "var(--purple)",
  sky: "var(--sky)",
  ink: "var(--ink)",
  grey: "var(--grey)",
  pale: "var(--pale)",
};

/** Of the two groups. Red and blue stand for directions. */
export const GROUP_COLORS = [COLORS.green, COLORS.purple];

export const groupLegend = (names: string[] = ["first", "second"]): LegendEntry[] =>
  names.map((name, i) => ({ label: shortened(name, 40), color: GROUP_COLORS[i], shape: "dot" }));

export const DASHES = "5 4";
export const GUIDE = { stroke: COLORS.ink, strokeDasharray: DASHES, strokeWidth: 1 };

export const pairs = (x: Float64Array, y: Float64Array): [number, number][] =>
  Array.from(x, (value, i) => [value, y[i]]);

export const largest = (values: Iterable<number>): number =>
  [...values].reduce((most, value) => (Number.isFinite(value) && value > most ? value : most), 0);

/** About the width of a character of a label, in pixels. */
export const CHARACTER = 6.8;

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export const shortNumber = (value: number): string => compact.format(value).replace("K", "k");

export const countTick = (count: number): string => (Number.isInteger(count) ? shortNumber(Math.abs(count)) : "");

/** Names often differ only at their ends, so the middle goes. */
export function shortened(name: string, most: number): string {
  const letters = [...name];
  return letters.length <= most
    ? name
    : `${letters.slice(0, most / 2 - 1).join("")}…${letters.slice(-most / 2).join("")}`;
}

/** Round numbers up to `top` that stay apart on a square-root scale. */
export function rootTicks(top: number): number[] {
  const round = Array.from({ length: 45 }, (_, i) => [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3));
  const ticks = [0];
  for (const tick of round.filter((value) => value <= top)) {
    if (Math.sqrt(tick) - Math.sqrt(ticks[ticks.length - 1]) > Math.sqrt(top) / 10) ticks.push(tick);
  }
  return ticks;
}

/** The frame that all views share. */
export function draw(figure: Figure, width: number): SVGSVGElement & Plot.Plot {
  const { x, y, marks = [], ...options } = figure.plot(width);
  const axis = { labelAnchor: "center", labelArrow: "none", line: true, tickSize: 4 } as const;
  return Plot.plot({
    width,
    height: figure.dots && !figure.isWide ? 320 : 260,
    marginTop: 12,
    marginRight: 16,
    marginBottom: 44,
    marginLeft: 56,
    style: { fontSize: "12px", fontFamily: "inherit" },
    ariaLabel: figure.title,
    ariaDescription: figure.caption,
    ...options,
    x: { ...axis, labelOffset: 38, ...x },
    y: { ...axis, labelOffset: 52, ticks: 5, grid: true, ...y },
    marks,
  }) as SVGSVGElement & Plot.Plot;
}
