import { choice, flag, type Interval, invalidOption, numberIn, wholeNumber } from "./options.js";

/** An option, declared once for the API's checks, the command's flags, the page's forms and the stored labels. */
export interface Option {
  /** A few words for a form. */
  label: string;
  /** A line for `--help`, without the choices and the default. */
  help: string;
  /** How it is typed. `number-or-name` takes a number or one of `choices`. */
  kind: "flag" | "count" | "number" | "choice" | "number-or-name" | "text" | "list" | "one-or-list" | "counts";
  /** What stands for its value in `--help`, where the kind's own word says too little. */
  placeholder?: string;
  choices?: readonly string[];
  /** For a number. */
  interval?: Interval;
  /** For a count. */
  least?: number;
  most?: number;
  isRequired?: boolean;
  /** A flag that `--no-` can also turn off, where leaving it out means "detect". */
  isNegatable?: boolean;
  /** What holds when it is left out. */
  fallback?: string | number | boolean;
}

/** By the name that the API has; the flag is that name in kebab case. */
export type Options = Readonly<Record<string, Option>>;

/** The checked value, or the fallback. Texts and lists are left to the code that uses them. */
export function checkOption(name: string, option: Partial<Option>, value: unknown): unknown {
  const { kind, choices = [], interval, least = 0, most = Infinity, fallback } = option;
  if (value === undefined) return fallback;
  if (kind === "flag") return flag(name, value);
  if (kind === "count" && wholeNumber(name, value, least) > most) throw invalidOption(name, `at most ${most}`, value);
  const isName = kind === "choice" || (kind === "number-or-name" && typeof value === "string");
  if (isName) return choice(name, value, choices, choices[0]);
  return interval ? numberIn(name, value, interval) : value;
}

/** The checked values and the fallbacks, by name. It refuses the first value that its option does not take. */
export function checkOptions(options: Options, given: object): Record<string, unknown> {
  const checked: Record<string, unknown> = {};
  for (const name in options) {
    const value = checkOption(name, options[name], (given as Record<string, unknown>)[name]);
    if (value !== undefined) checked[name] = value;
  }
  return checked;
}
