import type { Control } from "../../src/pipeline/index.js";
import { exampleOf } from "./examples.js";
import { inspect } from "./inspect.js";
import type { Tasks } from "./messages.js";
import { Session } from "./session.js";

export function createTasks(control: Control): Tasks {
  let session: Session;
  return {
    example: async (design) => exampleOf(design),

    inspect,

    async count(plan, options) {
      session = await Session.open(plan, options, control);
    },

    decide: (options) => session.decide(options),
    diagnose: async () => session.diagnose(),
    download: (download) => session.download(download),
    find: async (query) => session.table.find(query),
    rowOf: async (row) => session.table.rowOf(row),
    locusOf: (row) => session.locusOf(row),
  };
}
