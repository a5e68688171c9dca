import { chenDoerge, storey } from "./chen-doerge.js";
import { doehlerMeah } from "./doehler-meah.js";
import type { Estimator } from "./estimator.js";
import { biswasChattopadhyay, chenDoergeHeyse } from "./guided.js";
import { lowestSlope } from "./lowest-slope.js";
import { poundsCheng, poundsChengExpected } from "./pounds-cheng.js";

const table = {
  storey: { estimate: storey },
  "chen-doerge": { estimate: chenDoerge, usesNullLaws: true, asksForCdf: true },
  "pounds-cheng": { estimate: poundsCheng },
  "pounds-cheng-expected": { estimate: poundsChengExpected, usesNullLaws: true },
  "lowest-slope": { estimate: lowestSlope },
  "chen-doerge-heyse": { estimate: chenDoergeHeyse, usesNullLaws: true },
  "biswas-chattopadhyay": { estimate: biswasChattopadhyay, usesNullLaws: true, isProvenWithBh: true },
  "doehler-meah": { estimate: doehlerMeah, usesNullLaws: true, isProvenWithBh: true, isUncapped: true },
} satisfies Record<string, Estimator>;

export type EstimatorName = keyof typeof table;
export const ESTIMATOR_TABLE: Record<EstimatorName, Estimator> = table;
export const ESTIMATORS = Object.keys(ESTIMATOR_TABLE) as readonly EstimatorName[];
