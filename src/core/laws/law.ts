import type { Options } from "../check/option.js";
import type { Kernels } from "../wasm/generated/core.js";

export const ALTERNATIVES = ["two-sided", "less", "greater", "central", "blaker"] as const;
export type Alternative = (typeof ALTERNATIVES)[number];

export interface TestOptions {
  /** Which outcomes count as at least as extreme as the observed one. The default is "two-sided". */
  alternative?: Alternative;
  /** Counts the outcomes that are exactly as extreme only by half. */
  midP?: boolean;
}

/** The options of every test that computes its own p-values. */
export const STATISTIC_OPTIONS = {
  alternative: {
    label: "Alternative",
    help: "which outcomes count as extreme",
    kind: "choice",
    choices: ALTERNATIVES,
    fallback: "two-sided",
  },
  midP: { label: "Mid-p", help: "use mid-p values", kind: "flag", fallback: false },
} as const satisfies Options;

/** One field of a test's first argument. */
export interface Input {
  /** A few words for a form. */
  label: string;
  /** A `parameter` is a column or one number. A `list` holds columns or, if it has `fields`, objects of columns. */
  kind: "column" | "parameter" | "list";
  fields?: readonly string[];
}

/** The length of each list among a test's inputs. */
export type Shape = readonly number[];

/** What, beside its parameters, decides the null distribution of a p-value. */
export interface LawSettings {
  alternative: Alternative;
  midP: boolean;
  shape: Shape;
  /** The law's own options that are set, the row option aside. */
  options: Readonly<Record<string, unknown>>;
  /** For custom tests: all supports end to end, and where each starts. */
  supports?: { points: Float64Array; starts: Uint32Array };
}

export const COUNT_RULE = "a count must be a whole number of at least 0";
export const P_VALUE_RULE = "a p-value must be between 0 and 1";

/** The code and the usual wording of each `Fault` in assembly/laws/checks.ts, in its order. */
export const FAULTS = {
  NotACount: ["invalid-count", COUNT_RULE],
  TotalTooLarge: ["limit-exceeded", "a row's total may be at most 2^40"],
  AboveTrials: ["invalid-count", "it must not exceed n"],
  NotAPValue: ["invalid-p-value", P_VALUE_RULE],
  NotAProbability: ["invalid-parameter", "it must be between 0 and 1"],
  NotPositive: ["invalid-parameter", "it must be above 0"],
  Negative: ["invalid-parameter", "it must be finite and at least 0"],
  OutOfScale: ["limit-exceeded", "it must be between 1e-100 and 1e100"],
  LoneInfinity: ["invalid-parameter", "it may be infinite only if the other size is too"],
  OffSupport: ["invalid-p-value", "it is not in its support"],
  NoSuchSupport: ["invalid-parameter", "it must be the position of one of the supports, from 0"],
  NoOutcomes: ["invalid-parameter", "it must be at least 1"],
  RangeTooLarge: ["limit-exceeded", "the row has too many possible outcomes"],
} satisfies Record<string, [code: string, rule: string]>;

export type Fault = keyof typeof FAULTS;

/** A test and its family of null laws. The API, the pool, tallies, the command and the page all follow from it. */
export interface Law {
  title: string;
  /** In the order in which the kernel reads them. */
  columns: Readonly<Record<string, Input>>;
  options: Options;
  /** The option that may have a value a row. The kernel reads it as the last column. */
  rowOption?: string;
  /** Makes the law the kernels' test in hand. */
  kernel(kernels: Kernels, settings: LawSettings): void;
  /** The broken rule, where the usual wording does not fit. It is given the row's values. */
  faults?: Partial<Record<Fault, (values: unknown[]) => string>>;
  /** Refuses options that do not go together. */
  checkOptions?(options: Readonly<Record<string, unknown>>): void;
  /** Every law with lists has it: the most that their lengths may add up to, and what they count. */
  listLimit?: { most: number; items: string };
  /** How many parameters describe one law, if not 4. */
  lawWidth?(shape: Shape): number;
  /** Whether F is only an upper bound under these settings. Estimators of π0 then take the p-values as uniform. */
  isBound?(settings: LawSettings): boolean;
  /** Bits that tell apart the mirror images of a class. */
  orientationBits?: number;
  /** Its p-values are continuous and uniform. */
  isUniform?: boolean;
  /** The one procedure that can decide it. Its rows have nominal p-values of their own, which its classes do not know. */
  procedure?: "relabel";
  /** The caller supplies the supports, so a tally cannot hold it. */
  takesSupports?: boolean;
}
