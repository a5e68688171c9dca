// The form of the analysis: what is compared, and its options.
import { byId, element, fill } from "../dom.js";
import { scrollingTable } from "../result/table.js";
import { type Field, fieldsOf, menu, showFields } from "./fields.js";
import { COMPARISON_LABELS } from "./labels.js";
import { type Setup, WITHIN } from "./project.js";
import { COMMON_OPTIONS, TESTS } from "./tests.js";

function comparisonFields({ samples, levels, strata }: Setup): Field[] {
  const choice = (name: keyof typeof COMPARISON_LABELS, names: string[]): Field =>
    menu(name, COMPARISON_LABELS[name], [["", "choose…"], ...names.map((own): [string, string] => [own, own])]);
  return [
    choice("by", samples?.columns ?? []),
    choice("baseline", levels),
    choice("versus", levels),
    ...strata.map(
      (column): Field => ({
        name: WITHIN + column,
        label: `Within ${column}`,
        help: "compare only samples that have the same value there",
        type: "checkbox",
      }),
    ),
  ];
}

function columnFields({ test: { roles = [], options }, data, values }: Setup): Field[] {
  const withTotals = "withTotals" in options && values.withTotals === "true";
  const columns = (data[0].found?.header ?? []).map((name, i): [string, string] => [String(i), name]);
  return roles.map((label, i) => menu(`column${i}`, withTotals && i % 2 ? "Its total" : label, columns));
}

/** The fields that follow from the sheet, or from the file's columns. */
export function showComparison(setup: Setup): void {
  const titles = Object.entries(TESTS).map(([name, { title }]): [string, string] => [name, title]);
  const fields = setup.samples ? comparisonFields(setup) : columnFields(setup);
  showFields(byId("compared-fields"), [menu("menu", "Analysis", titles, true), ...fields], setup.values);
}

export function showForm(setup: Setup): void {
  const { test, values, data } = setup;
  const options = fieldsOf(test.options);
  const isCommon = ({ name }: Field): boolean => COMMON_OPTIONS.includes(name);
  showComparison(setup);
  showFields(byId("setup-fields"), options.filter(isCommon), values);
  showFields(
    byId("rare-fields"),
    options.filter((field) => !isCommon(field)),
    values,
  );
  const { header = [], rows = [] } = data[0].found ?? {};
  const title = `The first rows of ${data[0].path}`;
  fill(byId("preview"), element("h3", {}, title), scrollingTable(title, header, rows));
}
