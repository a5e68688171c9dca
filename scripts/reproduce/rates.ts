import { withError } from "./markdown.js";
import type { Rates } from "./monte-carlo.js";

const ALPHA = 0.05;

export const exceedsAlpha = ({ fdr }: Rates): boolean => fdr.mean - 2 * fdr.error > ALPHA;

/** Bold marks an FDR more than two standard errors above α. */
export const showFdr = (rates: Rates): string =>
  exceedsAlpha(rates) ? `**${withError(rates.fdr)}**` : withError(rates.fdr);

/** Under the global null there is no power to show. */
export const showRates = (rates: Rates): string =>
  Number.isNaN(rates.power.mean) ? showFdr(rates) : `${showFdr(rates)} / ${withError(rates.power)}`;
