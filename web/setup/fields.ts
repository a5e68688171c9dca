import { element } from "../dom.js";

/** A form's values by name. An empty one leaves the default. */
export type Values = Record<string, string>;

export interface Field {
  name: string;
  label: string;
  /** Values with their labels make a menu. Without them it is a number. */
  choices?: [value: string, label: string][];
  /** For a number: its default, and its bounds. */
  number?: Partial<Pick<HTMLInputElement, "placeholder" | "min" | "max" | "step" | "required">>;
  isWide?: boolean;
}

/** The first is the default. */
export const named = (names: readonly string[]): Field["choices"] =>
  names.map((name, i) => [i === 0 ? "" : name, name]);

export const YES_OR_NO: Field["choices"] = [
  ["", "no"],
  ["true", "yes"],
];

export function control({ name, label, choices, number, isWide }: Field, values: Values): HTMLElement {
  const input = choices
    ? element("select", {}, ...choices.map(([value, text]) => element("option", { value }, text)))
    : element("input", { type: "number", min: "0", ...number });
  Object.assign(input, { name, id: `field-${name}`, value: values[name] ?? "" });
  if (input instanceof HTMLSelectElement && input.selectedIndex < 0) input.selectedIndex = 0;
  return element("label", { className: isWide ? "full" : "" }, label, input);
}

export const valuesOf = (form: HTMLFormElement): Values => Object.fromEntries(new FormData(form)) as Values;

function parsed(text: string): string | number | boolean {
  if (text === "true" || text === "false") return text === "true";
  return Number.isNaN(Number(text)) ? text : Number(text);
}

/** The values given for these fields, as the options of the same names. */
export function optionsOf(fields: Field[], values: Values): Record<string, string | number | boolean> {
  return Object.fromEntries(fields.filter(({ name }) => values[name]).map(({ name }) => [name, parsed(values[name])]));
}
