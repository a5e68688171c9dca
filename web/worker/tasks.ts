import { describeTable, openTable, sourceFromBlob } from "../../src/io/index.js";
import type { Control } from "../../src/pipeline/index.js";
import { exampleOf } from "./examples.js";
import type { Inspection, Tasks } from "./messages.js";
import { Session } from "./session.js";

const PREVIEW_ROWS = 8;

export function createTasks(control: Control): Tasks {
  let session: Session;
  return {
    example: async (design) => exampleOf(design),

    async inspect(files, read) {
      const inspections: Inspection[] = [];
      for (const file of files) {
        const table = await openTable(sourceFromBlob(file), read);
        inspections.push({
          ...describeTable(table),
          header: table.columns,
          rows: table.preview.slice(0, PREVIEW_ROWS),
        });
      }
      return inspections;
    },

    async count(plan) {
      session = await Session.open(plan, control);
    },

    decide: (options) => session.decide(options),
    diagnose: async () => session.diagnose(),
    download: (download) => session.download(download),
    find: async (query) => session.table.find(query),
    rowOf: async (row) => session.table.rowOf(row),
    locusOf: (row) => session.locusOf(row),
  };
}
