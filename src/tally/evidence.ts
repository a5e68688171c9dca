import { DiscreteFdrError } from "../errors.js";
import { Tests } from "../exact/tests.js";
import { type Column, isColumn } from "../input/columns.js";
import { show } from "../input/options.js";
import { Tally } from "../streaming/tally.js";
import { core } from "../wasm/generated/core.js";
import { Census } from "./census.js";
import { PlainColumn } from "./plain-column.js";

/** The result of a test, or a column of p-values whose nulls are taken as uniform. */
export type RowInput = Tests | Column;
export type Input = RowInput | Tally;

/** An input as estimators and procedures see it. Plain p-values are tallied only if a method needs that. */
export type Evidence = Census | PlainColumn;

export const censusOf = (evidence: Evidence): Census => (evidence instanceof Census ? evidence : evidence.census());

export function withRowEvidence<T>(input: RowInput, work: (evidence: Evidence) => T): T {
  if (input instanceof Tests) return core.run(() => work(Tests.censusOf(input)));
  if (isColumn(input)) return core.run((workspace) => work(new PlainColumn(workspace, input)));
  const found = (input as unknown) instanceof Tally ? "a tally, which keeps no rows: use fit" : show(input);
  throw new DiscreteFdrError(
    "invalid-column",
    `The input must be a test's result or a column of p-values, but is ${found}.`,
  );
}

export function withEvidence<T>(input: Input, work: (evidence: Evidence) => T): T {
  return input instanceof Tally ? core.run(() => work(input.census())) : withRowEvidence(input, work);
}

/** The rows whose p-value is above λ and not tied with it. */
export function rowsAbove(evidence: Evidence, lambda: number): number {
  if (evidence instanceof Census) {
    return core.run(({ call }) => call.weightAbove(evidence.p, evidence.counts, evidence.p.length, lambda));
  }
  let rows = 0;
  evidence.pass((block, _, length) => {
    rows += evidence.workspace.keep.weightAbove(block, null, length, lambda);
  });
  return rows;
}

/** The input's rows, the missing ones included. */
export const rowCount = (evidence: Evidence): number =>
  evidence instanceof Census ? evidence.rowCells().length : evidence.p.length;
