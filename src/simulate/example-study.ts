// The files of a small simulated study: pairs of methylomes with planted regions, and made-up genes.
import { type Sites, simulate } from "./simulate.js";
import { coverageLines, namedSamples } from "./text.js";

const DONORS = 6;
const GENE_SPACING = 20_000;

/** Genes of two exons, at even distances and on alternate strands. */
function madeUpGenes({ chromosome, position }: Sites): string {
  const ends = new Map(Array.from(chromosome, (name, row) => [name, position[row]]));
  const lines = ["#!description: made-up genes, for a simulated study"];
  let count = 0;
  for (const [name, end] of ends) {
    for (let start = 3001; start < end; start += GENE_SPACING) {
      const id = `SIM${String(++count).padStart(4, "0")}`;
      const parts = [
        ["gene", 0, 9000],
        ["exon", 0, 800],
        ["exon", 7500, 9000],
      ] as const;
      for (const [type, from, to] of parts) {
        const attributes = `gene_id "${id}"; gene_name "${id}";${type === "exon" ? ` transcript_id "${id}.1";` : ""}`;
        lines.push(
          [name, "simulated", type, start + from, start + to, ".", "+-"[count % 2], ".", attributes].join("\t"),
        );
      }
    }
  }
  return `${lines.join("\n")}\n`;
}

/** Each run of changed sites, as BED. */
export function plantedRegions({ chromosome, position }: Sites, isNull: Uint8Array): string {
  let text = "";
  for (let first = isNull.indexOf(0), last = first; first >= 0; first = isNull.indexOf(0, last + 1)) {
    for (last = first; isNull[last + 1] === 0 && chromosome[last + 1] === chromosome[first]; ) last++;
    text += `${chromosome[first]}\t${position[first] - 1}\t${position[last]}\n`;
  }
  return text;
}

/** The text of each file, by its name. */
export function exampleStudy(): Record<string, string> {
  const simulation = simulate("regions", { replicates: DONORS, strata: DONORS });
  const { sites } = simulation;
  const files: Record<string, string> = {
    "samples.csv": "sample,file,condition,donor\n",
    "genes.gtf": madeUpGenes(sites),
    "planted.bed": plantedRegions(sites, simulation.isNull),
  };
  for (const [i, [, counts]] of namedSamples(simulation).entries()) {
    const [condition, donor] = [i < DONORS ? "control" : "treated", (i % DONORS) + 1];
    const name = `${condition}_${donor}`;
    files["samples.csv"] += `${name},${name}.cov.gz,${condition},donor_${donor}\n`;
    files[`${name}.cov.gz`] = coverageLines(sites, counts);
  }
  return files;
}
