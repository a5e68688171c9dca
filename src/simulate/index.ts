export { DESIGNS, type Design, type DesignName, type SimulateOptions } from "./catalog.js";
export type { SimulatedTest } from "./layouts.js";
export { type Score, score } from "./score.js";
export { type Simulation, type Sites, simulate, simulateBatches } from "./simulate.js";
