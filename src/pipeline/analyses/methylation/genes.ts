// The columns that a gene annotation adds to sites and regions.

import type { Warning } from "../../../core/errors.js";
import type { Batch } from "../../../io/index.js";
import type { AddedColumn } from "../../../io/output/added-columns.js";
import { chromosomeNumber, type Genes, nearestGenes } from "../../../io/regions/genes.js";
import { examples } from "../../../io/sites/chromosomes.js";
import type { SiteTable } from "../../../io/sites/join-sites.js";
import { joinNotes } from "../../notes.js";
import { boundsOf } from "../../outputs/selection.js";
import type { Opened } from "../analysis.js";

function unannotated(genes: Genes, { chromosomes }: SiteTable): Warning[] {
  if (chromosomes.length === 0 || chromosomes.some((name) => chromosomeNumber(genes, name) >= 0)) return [];
  const found = `it has ${examples([...genes.chromosomes.keys()])}, and the sites ${examples(chromosomes)}`;
  return [{ code: "unshared-chromosomes", message: `${genes.file} has no gene on any tested chromosome: ${found}.` }];
}

/** The same rows, whose output ends in `gene`, `distance` and `feature`. */
export function withGenes<Rows extends Opened<object>>(opened: Rows, genes: Genes | undefined, sites: SiteTable): Rows {
  if (!genes) return opened;
  return {
    ...opened,
    plan: { ...opened.plan, genes },
    annotationTypes: { gene: "STRING", distance: "INT64", feature: "STRING" },
    notes: async () => joinNotes(await opened.notes(), { warnings: [...genes.warnings, ...unannotated(genes, sites)] }),
  };
}

export function geneColumns(batch: Batch, genes: Genes): AddedColumn[] {
  const bounds = boundsOf(batch);
  return Object.values(nearestGenes(genes, batch.labels(0), bounds, batch.scratch("genes", 3)));
}
