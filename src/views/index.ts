export { type DiscoveryCurve, discoveryCurve } from "./discovery-curve.js";
export type { Points } from "./grid.js";
export { type Histogram, pValueHistogram } from "./histogram.js";
export { type Chromosome, type ManhattanPoints, manhattanPoints } from "./manhattan.js";
export { type NullCdfs, nullCdfs } from "./null-cdfs.js";
export { type Pi0Curves, pi0Curves } from "./pi0-curves.js";
export { topRows } from "./top-rows.js";
export { volcanoPoints } from "./volcano.js";
