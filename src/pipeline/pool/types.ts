export type { JobControl, Pool, PoolOptions } from "./pool.js";
export type { OnProgress, Stage } from "./progress.js";
export type { AnalysisRequest, PoolResult as Analysis } from "./request.js";
