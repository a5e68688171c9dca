import { element } from "../dom.js";

/** A form's values by name. An empty one leaves the default. */
export type Values = Record<string, string>;

export interface Field {
  name: string;
  label: string;
  /** For a menu: its values with their labels. */
  choices?: [value: string, label: string][];
  /** For a number: its default, and its bounds. */
  number?: Partial<Pick<HTMLInputElement, "placeholder" | "min" | "max" | "step">>;
  /** For a name or a number. The first is the default. */
  suggestions?: string[];
  isWide?: boolean;
}

/** The first is the default. */
export const named = (names: readonly string[]): Field["choices"] =>
  names.map((name, i) => [i === 0 ? "" : name, name]);

export const YES_OR_NO: Field["choices"] = [
  ["", "no"],
  ["true", "yes"],
];

export function control({ name, label, choices, number, suggestions, isWide }: Field, values: Values): HTMLElement {
  const options = (choices ?? suggestions?.map((text) => [text, text]) ?? []).map(([value, text]) =>
    element("option", { value }, text),
  );
  const input = choices
    ? element("select", {}, ...options)
    : element("input", suggestions ? { placeholder: suggestions[0] } : { type: "number", min: "0", ...number });
  Object.assign(input, { name, id: `field-${name}`, value: values[name] ?? "" });
  if (input instanceof HTMLSelectElement && input.selectedIndex < 0) input.selectedIndex = 0;
  const list = suggestions && element("datalist", { id: `list-${name}` }, ...options);
  if (list) input.setAttribute("list", list.id);
  return element("label", { className: isWide ? "full" : "" }, label, input, list);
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
