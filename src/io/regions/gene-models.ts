// Genes with their exons, from the parts that GTF and GFF3 list, or from a row for each transcript.
import type { Batch } from "../table/types.js";
import { cellAt, eachRegionRow, type Interval, intervalAt, type RegionTable } from "./region-rows.js";

export interface GeneModel extends Interval {
  chromosome: string;
  name: string;
  /** Starts and ends in turn, in any order. They may overlap. */
  exons: number[];
}

const [TYPE, ATTRIBUTES] = [2, 8];
const GENE = /^(\w+_)?(pseudo)?gene$/i;
/** They stand for exons in a file that has none. */
const IN_EXON = /^(CDS|\w*UTR\w*|(start|stop)_codon)$/i;
const SEQUENCE = /^(region|chromosome|scaffold|(super)?contig|source)$/i;

/** It reads GTF's `key "value"` and GFF3's `key=value`. */
function attribute(key: string): (text: string) => string | undefined {
  const pattern = new RegExp(`(?:^|;)\\s*${key}(?:=|\\s+)(?:"([^"]*)"|([^;]*))`);
  return (text) => {
    const match = pattern.exec(text);
    return (match?.[1] ?? match?.[2]?.trim()) || undefined;
  };
}

const [geneIdIn, idIn, parentIn] = ["gene_id", "ID", "Parent"].map(attribute);
const NAMES = ["gene_name", "Name", "gene", "gene_symbol", "gene_id", "ID"].map(attribute);

function nameIn(attributes: string): string {
  const name = NAMES.reduce<string | undefined>((found, read) => found ?? read(attributes), undefined) ?? ".";
  return name.replace(/%([2-7][\dA-F])/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

function extend(gene: Interval, { start, end }: Interval): void {
  gene.start = Math.min(gene.start, start);
  gene.end = Math.max(gene.end, end);
}

/** GTF names the gene in each of its rows. GFF3 links an exon to a transcript, and that to a gene, in any order. */
async function annotatedGenes(regions: RegionTable): Promise<GeneModel[]> {
  const { table, layout } = regions;
  const byGeneId = new Map<string, GeneModel>();
  const byId = new Map<string, GeneModel>();
  const parents = new Map<string, string>();
  const exonsOf = new Map<string, number[]>();
  const [genes, others, sequences]: GeneModel[][] = [[], [], []];
  let hasExons = false;
  await eachRegionRow(regions, (batch, row, chromosome) => {
    const type = batch.text(row, TYPE);
    hasExons ||= type === "exon";
    const isExon = type === "exon" || IN_EXON.test(type);
    if (isExon && hasExons && type !== "exon") return;
    const interval = intervalAt(batch, row, layout);
    const attributes = cellAt(batch, row, ATTRIBUTES, table);
    const create = (): GeneModel => ({ ...interval, chromosome, name: nameIn(attributes), exons: [] });
    const isGff3 = /^[^\s;=]+=/.test(attributes);
    const geneId = isGff3 ? undefined : geneIdIn(attributes);
    if (geneId !== undefined) {
      const key = `${chromosome} ${interval.strand} ${geneId}`;
      const gene = byGeneId.get(key) ?? create();
      if (!byGeneId.has(key)) genes.push(gene);
      byGeneId.set(key, gene);
      extend(gene, interval);
      if (isExon) gene.exons.push(interval.start, interval.end);
      return;
    }
    const parent = parentIn(attributes)?.split(",")[0];
    if (parent !== undefined && isExon) {
      const key = `${chromosome} ${parent}`;
      if (!exonsOf.get(key)?.push(interval.start, interval.end)) exonsOf.set(key, [interval.start, interval.end]);
      return;
    }
    const id = idIn(attributes);
    const key = `${chromosome} ${id}`;
    const known = id === undefined ? undefined : byId.get(key);
    if (known) extend(known, interval);
    else if (parent !== undefined && !GENE.test(type)) parents.set(key, `${chromosome} ${parent}`);
    else {
      const gene = create();
      (GENE.test(type) ? genes : SEQUENCE.test(type) ? sequences : others).push(gene);
      byId.set(key, gene);
    }
  });
  for (const [parent, exons] of exonsOf) {
    let key: string | undefined = parent;
    // The limit ends a cycle of parents.
    for (let depth = 0; key !== undefined && !byId.has(key) && depth < 8; depth++) key = parents.get(key);
    const gene = byId.get(key ?? "");
    if (gene) for (const bound of exons) gene.exons.push(bound);
  }
  return [genes, others].find(({ length }) => length > 0) ?? sequences;
}

function listedExons(batch: Batch, row: number, { layout }: RegionTable, { start, end }: Interval): number[] {
  if (!layout.exons) return [start, end];
  const { column, areSizes } = layout.exons;
  const [first, second] = [column, column + 1].map((j) => batch.text(row, j).split(",").filter(Boolean).map(Number));
  const exons = first.flatMap((own, i) => (areSizes ? [start + second[i], start + second[i] + own] : [own, second[i]]));
  if (
    first.length === second.length &&
    exons.every((bound, i) => bound >= (i % 2 ? exons[i - 1] : start) && bound <= end)
  )
    return exons;
  throw batch.error("invalid-region", row, column, "with the next column, it must list exons within the transcript");
}

/** Overlapping transcripts of one name and strand are one gene. */
async function listedGenes(regions: RegionTable): Promise<GeneModel[]> {
  const { table, layout } = regions;
  const transcripts: GeneModel[] = [];
  await eachRegionRow(regions, (batch, row, chromosome) => {
    const interval = intervalAt(batch, row, layout);
    const name = cellAt(batch, row, layout.gene, table) || cellAt(batch, row, layout.name, table) || ".";
    transcripts.push({ ...interval, chromosome, name, exons: listedExons(batch, row, regions, interval) });
  });
  const latest = new Map<string, GeneModel>();
  return transcripts
    .sort((first, second) => first.start - second.start)
    .filter((transcript) => {
      const key = `${transcript.chromosome} ${transcript.strand} ${transcript.name}`;
      const gene = latest.get(key);
      if (!gene || gene.end <= transcript.start || gene.name === ".") return latest.set(key, transcript);
      extend(gene, transcript);
      for (const bound of transcript.exons) gene.exons.push(bound);
      return false;
    });
}

export const geneModels = (regions: RegionTable): Promise<GeneModel[]> =>
  regions.layout.isAnnotation ? annotatedGenes(regions) : listedGenes(regions);
