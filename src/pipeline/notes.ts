import type { FdrSummary } from "../api/index.js";
import type { Design } from "../core/design/design.js";
import { DiscreteFdrError, type Warning } from "../core/errors.js";

/** What a job has to tell besides the discoveries. */
export interface Notes {
  lines: string[];
  /** The same facts, for the JSON summary. */
  fields: Record<string, unknown>;
  warnings: Warning[];
  /** The samples that were relabelled. */
  design?: Design;
  /** Warnings that depend on the result. */
  cautions?(summary: FdrSummary): Warning[];
  /** Why there are no rows, where that is probably a mistake. */
  emptyReason?: string;
}

/** The lines, fields and warnings of one part after another. Any other property is that of the first part that has it. */
export const joinNotes = (...parts: Partial<Notes>[]): Notes => ({
  lines: parts.flatMap(({ lines = [] }) => lines),
  fields: Object.assign({}, ...parts.map(({ fields }) => fields)),
  warnings: parts.flatMap(({ warnings = [] }) => warnings),
  design: parts.find(({ design }) => design)?.design,
  cautions: parts.find(({ cautions }) => cautions)?.cautions,
  emptyReason: parts.find(({ emptyReason }) => emptyReason)?.emptyReason,
});

export function refuseEmpty({ emptyReason, lines }: Notes): void {
  if (emptyReason) throw new DiscreteFdrError("no-common-sites", [emptyReason, ...lines].join("\n"));
}
