// Each sample's levels along chosen regions, with the genes there.
import { countAtMost } from "../../core/ties.js";
import type { Batch } from "../../io/index.js";
import { genesWithin } from "../../io/regions/genes.js";
import { bareName } from "../../io/sites/chromosomes.js";
import type { SitePlan } from "../../pipeline/analyses/methylation/batches.js";
import type { Job } from "../../pipeline/index.js";
import { FIRST_QUERY, RowTable, type TableRow } from "./row-table.js";
import { CHANGES, DISCOVERIES, type Locus, type RowViews } from "./types.js";

/** The least that is drawn on either side of a region, in bases. */
const FLANK = 200;
const MOST_SITES = 400;
const MOST_GENES = 12;
/** A report draws so many regions, times their samples. */
const MOST_TRACKS = 12_000;
/** However few the discoveries are. */
const LEAST_LOCI = 200;

/** A locus whose sites are still coming. */
interface Gathered extends Omit<Locus, "positions" | "reads"> {
  met: number;
  /** For each site: its position, and then each sample's two counts. */
  sites: number[][];
}

function begin({ row, cells }: TableRow, { plan }: Job): Gathered {
  const [chromosome, start, end] = [cells[0], Number(cells[1]), Number(cells[2])];
  const flank = Math.max(FLANK, Math.round((end - start) / 2));
  const [from, to] = [Math.max(0, start - flank), end + flank];
  const { genes } = plan as SitePlan;
  const near = genes && genesWithin(genes, chromosome, from, to).slice(0, MOST_GENES);
  const within = near?.map((gene) => ({ ...gene, exons: gene.exons.filter((exon) => exon[1] > from && exon[0] < to) }));
  return { row, chromosome, start, end, from, to, genes: within, step: 1, met: 0, sites: [] };
}

function gather(batch: Batch, byChromosome: Map<string, Gathered[]>, columns: number[]): void {
  const { codes, labels } = batch.labels(0);
  const positions = batch.numbers(1);
  let counts: Float64Array[] | undefined;
  for (const [code, name] of labels.entries()) {
    const loci = byChromosome.get(bareName(name)) ?? [];
    const first = loci.length > 0 ? codes.indexOf(code) : -1;
    if (first < 0) continue;
    const own = positions.subarray(first, codes.lastIndexOf(code, batch.length - 1) + 1);
    for (const locus of loci) {
      if (locus.to < own[0] || locus.from >= own[own.length - 1]) continue;
      counts ??= columns.map((column) => batch.numbers(column));
      for (let i = countAtMost(own, locus.from), end = countAtMost(own, locus.to); i < end; i++) {
        if (locus.met++ % locus.step > 0) continue;
        if (locus.sites.push([own[i], ...counts.map((column) => column[first + i] || 0)]) <= MOST_SITES) continue;
        locus.sites = locus.sites.filter((_, site) => site % 2 === 0);
        locus.step *= 2;
      }
    }
  }
}

/** One pass over the sites, for rows of a job on regions. Other jobs have no loci. */
export async function lociOf(job: Job, rows: TableRow[]): Promise<Locus[]> {
  const { sites: table, samples = [] } = job;
  if (!table || rows.length === 0) return [];
  const loci = rows.map((row) => begin(row, job));
  const byChromosome = new Map(loci.map(({ chromosome }): [string, Gathered[]] => [bareName(chromosome), []]));
  for (const locus of loci) byChromosome.get(bareName(locus.chromosome))?.push(locus);
  const columns = [...table.columns.keys()].slice(-2 * samples.length);
  for await (const batch of table.batches()) gather(batch, byChromosome, columns);
  return loci.map(({ met: _, sites, ...locus }) => ({
    ...locus,
    positions: Float64Array.from(sites, ([position]) => position),
    reads: Float64Array.from(sites.flatMap((site) => site.slice(1))),
  }));
}

/** For a report, which has no sites to ask later: the discoveries first, by their p-values. */
export async function strongestLoci(job: Job, { listed, decisions }: RowViews): Promise<Locus[]> {
  if (!job.sites) return [];
  const table = new RowTable(listed);
  table.decide(decisions);
  const count = Math.max(LEAST_LOCI, Math.floor(MOST_TRACKS / (job.samples?.length ?? 1)));
  const { rows } = table.find({ ...FIRST_QUERY, changes: DISCOVERIES, count });
  const others = table.find({ ...FIRST_QUERY, changes: CHANGES.none, count: Math.max(0, LEAST_LOCI - rows.length) });
  return lociOf(job, [...rows, ...others.rows]);
}
