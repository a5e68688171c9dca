export { criticalLine, criticalPoints, mergePoints, uniformSums } from "./points";
export { remainingSums, sumTerms } from "./sum";
export { topTerms } from "./top";
