import type { Warning } from "../../core/errors.js";
import type { Source } from "../bytes/source.js";
import { bareName, hasBothSpellings } from "../sites/chromosomes.js";
import { geneModels } from "./gene-models.js";
import { cellAt, eachRegionRow, type Interval, intervalAt, noRegions, openRegionTable } from "./region-rows.js";

/** One without a name is called ".". */
export interface BedRegion extends Interval {
  name: string;
}

export interface RegionFile {
  name: string;
  /** Each chromosome's regions. They may overlap. */
  bed: Map<string, BedRegion[]>;
  /** A caller of differential regions seems to have written it. */
  hasResults: boolean;
  warnings: Warning[];
}

/** The rows of any table of regions, or the genes of a GTF or GFF3 file. */
export async function readRegions(source: Source): Promise<RegionFile> {
  const regions = await openRegionTable(source);
  const { table, layout } = regions;
  const bed: RegionFile["bed"] = new Map();
  let haveDirections = true;
  function add(chromosome: string, region: BedRegion): void {
    if (!bed.get(chromosome)?.push(region)) bed.set(chromosome, [region]);
    haveDirections &&= /(^|:)(hyper|hypo)$/.test(region.name);
  }
  if (layout.isAnnotation)
    for (const { chromosome, exons, ...gene } of await geneModels(regions)) add(chromosome, gene);
  else {
    await eachRegionRow(regions, (batch, row, chromosome) =>
      add(chromosome, { ...intervalAt(batch, row, layout), name: cellAt(batch, row, layout.name, table) || "." }),
    );
  }
  if (bed.size === 0) throw noRegions(source.name);
  const warnings = [...table.warnings, ...(layout.warning ? [layout.warning] : [])];
  return { name: source.name, bed, hasResults: haveDirections || layout.hasResults === true, warnings };
}

export const byPlace = (first: Interval, second: Interval): number =>
  first.start - second.start || first.end - second.end;

/** The regions of each of the sites' chromosomes, in order. `1` and `chr1` are one, unless the sites use both. */
export function regionsOf({ bed }: RegionFile, chromosomes: string[]): (chromosome: string) => BedRegion[] {
  const keyOf = hasBothSpellings(chromosomes) ? (name: string): string => name : bareName;
  const lists = new Map<string, BedRegion[]>();
  for (const [name, own] of bed) lists.set(keyOf(name), (lists.get(keyOf(name)) ?? []).concat(own));
  for (const own of lists.values()) own.sort(byPlace);
  return (chromosome) => lists.get(keyOf(chromosome)) ?? [];
}
