import * as Plot from "@observablehq/plot";
import type { Gene } from "../../src/io/regions/genes.js";
import type { Findings, Locus } from "../../src/views/run/types.js";
import { CHARACTER, COLORS, type Figure, GROUP_COLORS, groupLegend, shortened } from "./figure.js";

/** In pixels. */
const [LEVELS_HEIGHT, LANE_HEIGHT] = [220, 30];
/** More reads give a dot no more size or weight. */
const FULL_DEPTH = 30;
/** The sites on either side that a group's line is smoothed over. */
const REACH = 1;

function trendOf(dots: { x: number; y: number; depth: number }[]): [number, number][] {
  const sums = new Map<number, [levels: number, weights: number]>();
  for (const { x, y, depth } of dots) {
    const [levels, weights] = sums.get(x) ?? [0, 0];
    const weight = Math.min(depth, FULL_DEPTH);
    sums.set(x, [levels + weight * y, weights + weight]);
  }
  const sites = [...sums].sort(([first], [second]) => first - second);
  return sites.map(([x], i) => {
    const near = sites.slice(Math.max(0, i - REACH), i + REACH + 1);
    const [levels, weights] = [0, 1].map((j) => near.reduce((sum, [, own]) => sum + own[j], 0));
    return [x, levels / weights];
  });
}

const labelOf = ({ name, strand }: Gene): string =>
  `${strand === "-" ? "← " : ""}${shortened(name, 30)}${strand === "+" ? " →" : ""}`;

/** Genes that would touch, with their names, go on lanes of their own. */
function geneMarks({ genes = [], from, to }: Locus, width: number): { marks: Plot.Markish[]; lanes: number } {
  const basesAPixel = (to - from) / width;
  const ends: number[] = [];
  const marks = genes.map((gene): Plot.Markish => {
    const [x1, x2] = [Math.max(from, gene.start), Math.min(to, gene.end)];
    const half = (CHARACTER * labelOf(gene).length * basesAPixel) / 2;
    const x = Math.max(from + half, Math.min(to - half, (x1 + x2) / 2));
    const free = ends.findIndex((end) => end < Math.min(x1, x - half));
    const lane = free < 0 ? ends.length : free;
    ends[lane] = Math.max(x2, x + half) + 8 * basesAPixel;
    const y = -((lane + 0.65) * LANE_HEIGHT) / LEVELS_HEIGHT;
    const exons = gene.exons.map(([start, end]) => ({ x1: Math.max(from, start), x2: Math.min(to, end) }));
    return [
      Plot.ruleY([y], { x1, x2, stroke: COLORS.ink }),
      Plot.ruleY(exons, { x1: "x1", x2: "x2", y: () => y, stroke: COLORS.ink, strokeWidth: 8 }),
      Plot.text([[x, y]], { text: () => labelOf(gene), dy: 12, fontStyle: "italic", fontSize: 11 }),
    ];
  });
  return { marks, lanes: ends.length };
}

export function locusFigure(locus: Locus, name: string, { samples, groupNames }: Findings): Figure {
  const { positions, reads, start, end, from, to, step, genes } = locus;
  const tracks = samples.map(({ group }, sample) =>
    Array.from(positions, (position, site) => {
      const [methylated, unmethylated] = reads.subarray(2 * (site * samples.length + sample));
      const depth = methylated + unmethylated;
      return { x: position - 0.5, y: methylated / depth, depth, color: GROUP_COLORS[group], sample };
    }).filter(({ depth }) => depth > 0),
  );
  const dots = tracks.flat();
  const trends = GROUP_COLORS.map((color) => trendOf(dots.filter((dot) => dot.color === color)));
  const remarks = [
    step > 1 && `One site in ${step} is drawn.`,
    genes && (genes.length > 0 ? "Below are the genes, with their exons." : "No gene reaches into this stretch."),
  ];
  return {
    id: "locus",
    fileName: name,
    title: name,
    caption: `A thin line is a sample, whose dots grow with their reads. A thick line is a group's mean over ${2 * REACH + 1} sites. The region is shaded. ${remarks.filter(Boolean).join(" ")}`,
    legend: groupLegend(groupNames),
    isWide: true,
    plot(width) {
      const { marks, lanes } = geneMarks(locus, width - 72);
      const below = lanes > 0 ? (lanes + 0.4) * LANE_HEIGHT : 8;
      return {
        height: 56 + LEVELS_HEIGHT + below,
        x: {
          label: `Position on ${shortened(locus.chromosome, 30)}`,
          domain: [from, to],
          ticks: width / 150,
          tickFormat: (tick: number) => tick.toLocaleString("en"),
        },
        y: {
          label: "Level",
          domain: [-below / LEVELS_HEIGHT, 1],
          ticks: [0, 0.25, 0.5, 0.75, 1],
          tickFormat: String,
          line: false,
        },
        r: { type: "identity" },
        color: { type: "identity" },
        marks: [
          Plot.rect([0], { x1: start, x2: end, y1: 0, y2: 1, fill: COLORS.orange, fillOpacity: 0.14 }),
          Plot.line(dots, { x: "x", y: "y", z: "sample", stroke: "color", strokeWidth: 0.8, strokeOpacity: 0.3 }),
          Plot.dot(dots, {
            x: "x",
            y: "y",
            r: ({ depth }) => 1 + 2.2 * Math.sqrt(Math.min(1, depth / FULL_DEPTH)),
            fill: "color",
            fillOpacity: 0.6,
          }),
          trends.map((points, group) => Plot.line(points, { stroke: GROUP_COLORS[group], strokeWidth: 3 })),
          marks,
        ],
      };
    },
  };
}
