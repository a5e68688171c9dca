import type { Table } from "../table/types.js";
import { gemBs, methylKitUnited, radmeth, sync, vcf } from "./formats/all-samples.js";
import { biscuit, encode, modbam2bed, modkit, pbCpgTools, wgbsTools } from "./formats/bed.js";
import { bismarkCoverage, bismarkReport, methylDackel } from "./formats/bismark.js";
import {
  allc,
  aseReadCounter,
  bsmap,
  cgmap,
  dnmtools,
  dss,
  methylKit,
  methylKitTable,
  nanopolish,
} from "./formats/tables.js";
import { inMostRows, type SiteFormatEntry } from "./layout.js";

/** A file has the first that suits it. */
const FORMATS = {
  "bismark-cov": bismarkCoverage,
  "bismark-report": /* @__PURE__ */ bismarkReport(1),
  "bismark-report-zero": /* @__PURE__ */ bismarkReport(0),
  methyldackel: methylDackel,
  bedmethyl: modkit,
  methylkit: methylKit,
  "methylkit-db": methylKitTable,
  modbam2bed,
  encode,
  "pb-cpg-tools": pbCpgTools,
  nanopolish,
  allc,
  cgmap,
  bsmap,
  biscuit,
  dss,
  dnmtools,
  wgbstools: wgbsTools,
  gembs: gemBs,
  "methylkit-united": methylKitUnited,
  radmeth,
  asereadcounter: aseReadCounter,
  sync,
  vcf,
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
