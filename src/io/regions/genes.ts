// A gene annotation as plain data, and what it says of a place. All coordinates are those of BED.
import { DiscreteFdrError, type Warning } from "../../core/errors.js";
import { type Kernels, text } from "../../core/wasm/generated/text.js";
import { output, type Region, type Workspace } from "../../core/wasm/workspace.js";
import type { Source } from "../bytes/source.js";
import type { CodedColumn } from "../output/added-columns.js";
import { bareName } from "../sites/chromosomes.js";
import { CHROMOSOME_UNIT } from "../sites/ranges.js";
import type { Labels } from "../table/types.js";
import { geneModels } from "./gene-models.js";
import { byPlace } from "./read-regions.js";
import { type Interval, noRegions, openRegionTable } from "./region-rows.js";

/** The genes come by chromosome, start and end. */
export interface Genes {
  file: string;
  /** The number of each chromosome, by its name without `chr`. */
  chromosomes: Map<string, number>;
  /** Each chromosome's first gene, and then the number of genes. */
  firstGenes: Int32Array;
  names: string[];
  /** A character for each gene: +, - or a dot. */
  strands: string;
  starts: Uint32Array;
  ends: Uint32Array;
  /** Starts and ends in turn. A gene's exons are those of all its transcripts, united and in order. */
  exons: Uint32Array;
  /** Where each gene's start in `exons`, and then their length. */
  firstExons: Int32Array;
  warnings: Warning[];
}

export interface Gene extends Interval {
  name: string;
  exons: [start: number, end: number][];
}

/** Every row of an output needs room for the longest. */
const LONGEST_NAME = 2000;

/** Starts and ends in turn, with those that overlap or touch made one. */
function united(bounds: ArrayLike<number>): number[] {
  const [starts, ends] = [0, 1].map((j) => new Float64Array(bounds.length / 2).map((_, i) => bounds[2 * i + j]).sort());
  const all: number[] = [];
  for (let i = 0; i < starts.length; i++) {
    if (i > 0 && starts[i] <= ends[i - 1]) all[all.length - 1] = ends[i];
    else all.push(starts[i], ends[i]);
  }
  return all;
}

/** Reads GTF, GFF3, BED or any other table of regions. A gene without exons is one exon. */
export async function readGenes(source: Source): Promise<Genes> {
  const regions = await openRegionTable(source);
  const models = await geneModels(regions);
  if (models.length === 0) throw noRegions(source.name);
  if (models.some(({ name }) => name.length > LONGEST_NAME))
    throw new DiscreteFdrError("limit-exceeded", `${source.name} has a name of over ${LONGEST_NAME} characters.`);
  const chromosomes = new Map<string, number>();
  const genes = models.map((gene) => {
    const name = bareName(gene.chromosome);
    return { ...gene, number: chromosomes.get(name) ?? chromosomes.set(name, chromosomes.size).size - 1 };
  });
  genes.sort((first, second) => first.number - second.number || byPlace(first, second));
  const exons = genes.map(({ exons, start, end }) => united(exons.length > 0 ? exons : [start, end]));
  const [firstGenes, firstExons] = [new Int32Array(chromosomes.size + 1), new Int32Array(genes.length + 1)];
  for (const [i, { number }] of genes.entries()) {
    firstGenes[number + 1] = i + 1;
    firstExons[i + 1] = firstExons[i] + exons[i].length;
  }
  const { table, layout } = regions;
  const warnings = [...table.warnings, ...(layout.warning ? [layout.warning] : [])];
  if (genes.every(({ strand }) => strand === ".")) {
    const message = `${source.name} gives no strands, so every gene was taken to start at its lower end.`;
    warnings.push({ code: "unstranded-genes", message });
  }
  return {
    file: source.name,
    chromosomes,
    firstGenes,
    names: genes.map(({ name }) => name),
    strands: genes.map(({ strand }) => strand).join(""),
    starts: Uint32Array.from(genes, ({ start }) => start),
    ends: Uint32Array.from(genes, ({ end }) => end),
    exons: Uint32Array.from(exons.flat()),
    firstExons,
    warnings,
  };
}

/** The chromosome's number in either spelling, or −1 if it has no genes. */
export const chromosomeNumber = ({ chromosomes }: Genes, name: string): number => chromosomes.get(bareName(name)) ?? -1;

/** The genes that overlap an interval, by their starts. */
export function genesWithin(genes: Genes, chromosome: string, start: number, end: number): Gene[] {
  const { firstGenes, firstExons, starts, ends, names, strands } = genes;
  const number = chromosomeNumber(genes, chromosome);
  const found: Gene[] = [];
  for (let i = firstGenes[number]; i < firstGenes[number + 1] && starts[i] < end; i++) {
    if (ends[i] <= start) continue;
    const exons: Gene["exons"] = [];
    for (let j = firstExons[i]; j < firstExons[i + 1]; j += 2) exons.push([genes.exons[j], genes.exons[j + 1]]);
    found.push({ name: names[i], start: starts[i], end: ends[i], strand: strands[i] as Gene["strand"], exons });
  }
  return found;
}

/** By the codes of assembly/sites/genes.ts. */
const FEATURES = ["NA", "promoter", "exon", "intron", "intergenic"];

/** The annotation in a kernel's memory, by keys that rise along the genome. */
interface GeneIndex {
  workspace: Workspace<Kernels>;
  /** Each list of keys is followed by its length. */
  lists: [Region<Float64Array>, Region<Int32Array>, number, Region<Float64Array>, number, Region<Float64Array>, number];
  labels: string[];
}

const indexes = new WeakMap<Genes, GeneIndex>();

function indexOf(genes: Genes): GeneIndex {
  const { firstGenes, firstExons, starts, ends, strands, names } = genes;
  const firstBases = new Float64Array(names.length);
  const [bodies, exons] = [new Float64Array(2 * names.length), Float64Array.from(genes.exons)];
  for (let i = 0, number = 0; i < names.length; i++) {
    if (i === firstGenes[number + 1]) number++;
    const origin = number * CHROMOSOME_UNIT;
    firstBases[i] = origin + (strands[i] === "-" ? Math.max(starts[i], ends[i] - 1) : starts[i]);
    bodies.set([origin + starts[i], origin + ends[i]], 2 * i);
    for (let j = firstExons[i]; j < firstExons[i + 1]; j++) exons[j] += origin;
  }
  const order = Int32Array.from(names.keys())
    .sort((i, j) => firstBases[i] - firstBases[j] || i - j)
    .filter((i, at, all) => at === 0 || firstBases[i] !== firstBases[all[at - 1]]);
  const workspace = text.open();
  const held = (bounds: Float64Array): [Region<Float64Array>, number] => {
    const region = workspace.hold(Float64Array.from(united(bounds)));
    return [region, region.length];
  };
  const keys = workspace.hold(Float64Array.from(order, (i) => firstBases[i]));
  const codes = workspace.hold(order.map((i) => (strands[i] === "-" ? -1 : 1) * (i + 1)));
  return { workspace, lists: [keys, codes, order.length, ...held(exons), ...held(bodies)], labels: ["NA", ...names] };
}

/**
 * For each interval: the gene whose first base is nearest; the distance from that base, which is negative upstream and 0
 * if the interval holds it; and the first of promoter (within 1,000 bases of it), exon, intron and intergenic that the
 * interval touches, in any gene. All three are missing on a chromosome without genes. `base` is that of the starts, so a
 * site has its position as both start and end, with base 1. The results are views of `room`, three values a row.
 */
export function nearestGenes(
  genes: Genes,
  chromosomes: Labels,
  [starts, ends, base]: [starts: Float64Array, ends: Float64Array, base: number],
  room: Float64Array = new Float64Array(3 * starts.length),
): { gene: CodedColumn; distance: Float64Array; feature: CodedColumn } {
  const index = indexes.get(genes) ?? indexOf(genes);
  indexes.set(genes, index);
  const numbers = Int32Array.from(chromosomes.labels, (name) => chromosomeNumber(genes, name));
  const rows = starts.length;
  index.workspace.call.nearestGenes(...index.lists, numbers, chromosomes.codes, starts, ends, base, rows, output(room));
  const [gene, distance, feature] = [0, 1, 2].map((j) => room.subarray(j * rows, (j + 1) * rows));
  return { gene: { values: gene, labels: index.labels }, distance, feature: { values: feature, labels: FEATURES } };
}
