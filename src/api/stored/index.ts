export { type Annotation, fit, loadModel, type Model } from "./model.js";
export type { TestName } from "./setup.js";
export { createTally, loadTally, type Tally, type TallyOptions, type TestColumns as Batch } from "./tally.js";
