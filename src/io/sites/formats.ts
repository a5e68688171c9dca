import type { Table } from "../table/types.js";
import * as allSamples from "./formats/all-samples.js";
import * as bed from "./formats/bed.js";
import * as bismark from "./formats/bismark.js";
import * as tables from "./formats/tables.js";
import { inMostRows, type SiteFormatEntry } from "./layout.js";

/** A file has the first that suits it. */
const FORMATS = {
  "bismark-cov": bismark.coverage,
  "bismark-report": /* @__PURE__ */ bismark.cytosineReport(1),
  "bismark-report-zero": /* @__PURE__ */ bismark.cytosineReport(0),
  methyldackel: bismark.methylDackel,
  bedmethyl: bed.modkit,
  methylkit: tables.methylKit,
  "methylkit-db": tables.methylKitTable,
  modbam2bed: bed.modbam2bed,
  encode: bed.encode,
  "pb-cpg-tools": bed.pbCpgTools,
  nanopolish: tables.nanopolish,
  allc: tables.allc,
  cgmap: tables.cgmap,
  bsmap: tables.bsmap,
  biscuit: bed.biscuit,
  dss: tables.dss,
  dnmtools: tables.dnmtools,
  wgbstools: bed.wgbsTools,
  gembs: allSamples.gemBs,
  "methylkit-united": allSamples.methylKitUnited,
  radmeth: allSamples.radmeth,
  asereadcounter: tables.aseReadCounter,
  sync: allSamples.sync,
  vcf: allSamples.vcf,
};

export type KnownFormat = keyof typeof FORMATS;

/** `columns` is the layout that `siteColumns` gives. */
export type SiteFormat = KnownFormat | "columns";

export const SITE_FORMATS = Object.keys(FORMATS) as readonly KnownFormat[];

export const siteFormat = (format: KnownFormat): SiteFormatEntry => FORMATS[format];

export function fitsFormat(table: Table, format: KnownFormat): boolean {
  const { width, fits, fitsRow } = FORMATS[format];
  return table.columns.length >= width && (fits?.(table) || (fitsRow !== undefined && inMostRows(table, fitsRow)));
}

export const findSiteFormat = (table: Table): KnownFormat | undefined =>
  SITE_FORMATS.find((format) => fitsFormat(table, format) && (FORMATS[format].isMeant?.(table) ?? true));
