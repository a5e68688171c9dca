// The controls of a form, from the options that analyses and procedures declare.

import type { Option, Options } from "../../src/core/check/option.js";
import { refuse } from "../../src/core/errors.js";
import { element, fill, keepingFocus } from "../dom.js";

/** A form's values by name. An empty one leaves the default. */
export type Values = Record<string, string>;

type Choice = [value: string, label: string];

export interface Field {
  name: string;
  label: string;
  help?: string;
  type: "menu" | "text" | "number" | "checkbox";
  /** Of a menu, in groups with a heading if there are several. Of a text, suggestions. */
  choices?: Choice[] | Record<string, Choice[]>;
  placeholder?: string;
  isWide?: boolean;
}

/** The characters that half the width of a form has room for. */
const NARROW_CHOICE = 11;

export const menu = (name: string, label: string, choices: Field["choices"], isWide = false): Field => ({
  name,
  label,
  type: "menu",
  choices,
  isWide,
});

function fieldOf(name: string, option: Option): Field {
  const { label, help, kind, choices = [], fallback, placeholder, isNegatable } = option;
  const named = choices.map((choice): Choice => [choice, choice]);
  const isLong = choices.some(({ length }) => length > NARROW_CHOICE);
  const unset: Choice = ["", fallback === undefined ? "automatic" : String(fallback)];
  if (kind === "flag" && !isNegatable) return { name, label, help, type: "checkbox" };
  if (kind === "flag") return { ...menu(name, label, [unset, ["true", "yes"], ["false", "no"]]), help };
  if (kind === "choice")
    return { ...menu(name, label, [unset, ...named.filter(([value]) => value !== fallback)], isLong), help };
  const isNumber = kind === "count" || kind === "number";
  const isList = kind === "list" || kind === "counts";
  const hint = fallback === undefined ? (isList && placeholder?.includes(",") ? placeholder : "") : String(fallback);
  return { name, label, help, type: isNumber ? "number" : "text", choices: named, placeholder: hint, isWide: isList };
}

export const fieldsOf = (options: Options): Field[] =>
  Object.entries(options).map(([name, option]) => fieldOf(name, option));

const optionElements = (choices: Choice[]): HTMLElement[] =>
  choices.map(([value, text]) => element("option", { value }, text));

function inputOf({ type, choices = [], placeholder = "" }: Field, value: string): HTMLInputElement | HTMLSelectElement {
  if (type === "menu") {
    const items = Array.isArray(choices)
      ? optionElements(choices)
      : Object.entries(choices).map(([label, own]) => element("optgroup", { label }, ...optionElements(own)));
    const select = Object.assign(element("select", {}, ...items), { value });
    select.selectedIndex = Math.max(0, select.selectedIndex);
    return select;
  }
  if (type === "checkbox") return element("input", { type, value: "true", checked: value === "true" });
  // A browser's own field for numbers drops what it does not like, and so reads 0,1 and 1kb as 1.
  return element("input", { placeholder, value, inputMode: type === "number" ? "decimal" : "text" });
}

function control(field: Field, values: Values): HTMLElement {
  const { name, label, help = "", type, choices = [], isWide } = field;
  const input = Object.assign(inputOf(field, values[name] ?? ""), { name, id: `field-${name}`, ariaDescription: help });
  const list = type === "text" && element("datalist", { id: `list-${name}` }, ...optionElements(choices as Choice[]));
  if (list && list.children.length > 0) input.setAttribute("list", list.id);
  return element("label", { className: `${type} ${isWide ? "full" : ""}`, title: help }, label, input, list);
}

/** What is set in a folded section is named in its heading. */
export function showWhatIsSet(container: HTMLElement): void {
  const controls = [...container.querySelectorAll<HTMLInputElement>("input, select")];
  const set = controls.filter((input) => (input.type === "checkbox" ? input.checked : input.value.trim() !== ""));
  const labels = set.map((input) => input.closest("label")?.firstChild?.textContent).join(", ");
  container
    .closest("details")
    ?.querySelector("summary")
    ?.setAttribute("data-set", labels && `: ${labels}`);
}

export function showFields(container: HTMLElement, fields: Field[], values: Values): void {
  keepingFocus(() => fill(container, ...fields.map((field) => control(field, values))));
  showWhatIsSet(container);
}

export const valuesOf = (form: HTMLFormElement): Values => Object.fromEntries(new FormData(form)) as Values;

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const THOUSANDS = /^[1-9]\d{0,2}([, ]\d{3})+$/;
const UNITS: Record<string, number> = { "": 1, b: 1, bp: 1, k: 1e3, kb: 1e3, kbp: 1e3, m: 1e6, mb: 1e6, mbp: 1e6 };

/** As people write them: 0,1 and 5% for a share, 1,000 and 1kb for a count. NaN where the meaning is not sure. */
export function numberIn(text: string, isCount: boolean): number {
  const [, digits, unit] = /^(.*?)\s*([a-z]*|%)$/is.exec(text) as string[];
  if (THOUSANDS.test(digits) && !isCount) return Number.NaN;
  // 1.000 is a thousand in much of the world.
  if (isCount && /^\d{1,3}\.\d{3}$/.test(digits)) return Number.NaN;
  const plain = THOUSANDS.test(digits) ? digits.replace(/[, ]/g, "") : digits.replace(",", ".");
  const factor = isCount ? UNITS[unit.toLowerCase()] : unit === "%" ? 0.01 : unit === "" ? 1 : Number.NaN;
  if (!NUMBER.test(plain)) return Number.NaN;
  return factor === 1 ? Number(plain) : Number((Number(plain) * factor).toPrecision(12));
}

function parsed(name: string, { kind }: Option, text: string): unknown {
  const items = text.split(",").map((item) => item.trim());
  if (kind === "flag") return text === "true";
  if (kind === "counts") return items.map(Number);
  if (kind === "list" || (kind === "one-or-list" && items.length > 1)) return items;
  if (kind !== "count" && kind !== "number" && kind !== "number-or-name") return text;
  const number = numberIn(text, kind === "count");
  if (!Number.isNaN(number)) return number;
  return kind === "number-or-name"
    ? text
    : refuse(`‹${name}› must be a number, such as ${kind === "count" ? 1000 : 0.05}, but is "${text}".`);
}

/** The values that were given for these options. */
export function givenOptions(options: Options, values: Values): Record<string, unknown> {
  const given = Object.entries(options).flatMap(([name, option]) => {
    const text = values[name]?.trim() ?? "";
    if (text === "" && option.isRequired) refuse(`Fill in the field "${option.label}".`);
    const isUnticked = option.kind === "flag" && !option.isNegatable && text === "false";
    return text === "" || isUnticked ? [] : [[name, parsed(name, option, text)]];
  });
  return Object.fromEntries(given);
}
