import * as Plot from "@observablehq/plot";
import type { Gene } from "../../src/io/regions/genes.js";
import type { Findings, Locus } from "../../src/views/run/types.js";
import { CHARACTER, COLORS, type Figure, GROUP_COLORS, groupLegend, shortened } from "./figure.js";

/** In pixels. */
const [LEVELS_HEIGHT, LANE_HEIGHT] = [220, 30];
const FULL_DEPTH = 30;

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
  const remarks = [
    step > 1 && `One site in ${step} is drawn.`,
    genes && (genes.length > 0 ? "Below are the genes, with their exons." : "No gene reaches into this stretch."),
  ];
  return {
    id: "locus",
    fileName: name,
    title: name,
    caption: `Each line is a sample, and a dot grows with its reads, up to ${FULL_DEPTH}. The region is shaded. ${remarks.filter(Boolean).join(" ")}`,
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
        y: { label: "Level", domain: [-below / LEVELS_HEIGHT, 1], ticks: [0, 0.25, 0.5, 0.75, 1], line: false },
        r: { type: "identity" },
        color: { type: "identity" },
        marks: [
          Plot.rect([0], { x1: start, x2: end, y1: 0, y2: 1, fill: COLORS.orange, fillOpacity: 0.14 }),
          Plot.line(dots, { x: "x", y: "y", z: "sample", stroke: "color", strokeWidth: 1, strokeOpacity: 0.55 }),
          Plot.dot(dots, {
            x: "x",
            y: "y",
            r: ({ depth }) => 1 + 2.2 * Math.sqrt(Math.min(1, depth / FULL_DEPTH)),
            fill: "color",
            fillOpacity: 0.75,
          }),
          marks,
        ],
      };
    },
  };
}
