// The one list of files and samples.
import { button, type Child, element, fill, keepingFocus } from "../dom.js";
import { scrollingTable } from "../result/table.js";
import type { Entry, Role } from "./files.js";
import { labelled } from "./labels.js";
import type { Project, Setup } from "./project.js";
import { PAIR, type SampleRow } from "./samples.js";

export interface ListActions {
  edit: Project["edit"];
  remove(entry: Entry): void;
  /** Makes it the data, or gives it another role. */
  use(entry: Entry, role: Role): void;
}

/** A sheet from a pipeline has dozens. */
const MOST_COLUMNS = 12;
const BESIDE_SITES = { regions: "Regions to test", genes: "Genes to annotate with" };

function removeButton(entry: Entry, { remove }: ListActions): HTMLElement {
  return Object.assign(
    button(`remove-${entry.id}`, "Remove", () => remove(entry)),
    { ariaLabel: `Remove ${entry.path}` },
  );
}

function sampleCells(row: SampleRow, i: number, columns: string[], actions: ListActions): (Node | string)[] {
  const text = (id: string, label: string, value: string, onInput: (value: string) => void): HTMLElement => {
    const input = element("input", { id, value, ariaLabel: label, spellcheck: false, autocomplete: "off" });
    return Object.assign(input, { oninput: () => onInput(input.value) });
  };
  const use = element("input", { id: `use-${i}`, type: "checkbox", checked: row.isUsed, ariaLabel: `Use ${row.name}` });
  use.oninput = () => actions.edit(row, { isUsed: use.checked });
  const isFile = row.column === undefined;
  return [
    use,
    isFile
      ? text(`sample-${i}`, `Sample of ${row.entry.path}`, row.name, (name) => actions.edit(row, { name }))
      : row.name,
    ...columns.map((column, j) =>
      text(`cell-${i}-${j}`, `${column} of ${row.name}`, row.cells.get(column) ?? "", (cell) =>
        actions.edit(row, { column, cell }),
      ),
    ),
    ...(isFile ? [row.entry.path, removeButton(row.entry, actions)] : []),
  ];
}

function stateOf(entry: Entry, { files }: Project, setup: Setup | undefined, actions: ListActions): Child[] {
  const { found, role, id } = entry;
  if (!found) return ["Not read yet"];
  if (found.problem) return [`Not used. ${labelled(found.problem)}`];
  if (role === "data") {
    if (setup?.data.includes(entry)) return [found.description];
    return [`Not used: ${found.description} `, button(`choose-file-${id}`, "Use this", () => actions.use(entry, role))];
  }
  const isLast = files.withRole(role).at(-1) === entry;
  const fits = !setup || (role === "sheet" ? setup.samples !== undefined : setup.test.reads === "sites");
  const unused = !(isLast && fits) && "Not used: ";
  if (role === "sheet") return [unused, "Sample sheet"];
  const choices = Object.entries({ ...BESIDE_SITES, data: "Data" }).map(([value, label]) =>
    element("option", { value }, label),
  );
  const menu = Object.assign(element("select", { id: `role-${id}`, ariaLabel: `Role of ${entry.path}` }, ...choices), {
    value: role,
  });
  menu.oninput = () => actions.use(entry, menu.value as Role);
  return [unused, menu];
}

export function showList(
  container: HTMLElement,
  project: Project,
  setup: Setup | undefined,
  actions: ListActions,
): void {
  const { rows = [], columns: all = [] } = setup?.samples ?? {};
  const matters = (column: string): boolean =>
    [setup?.values.by, PAIR].includes(column) || Boolean(setup?.strata.includes(column));
  const columns = all.length > MOST_COLUMNS ? all.filter(matters) : all;
  const hasFiles = rows.some(({ column }) => column === undefined);
  const header = ["Use", "sample", ...columns, ...(hasFiles ? ["file", "Remove"] : [])];
  const samples = rows.map((row, i) => sampleCells(row, i, columns, actions));
  const others = project.files.entries
    .filter((entry) => !(hasFiles && setup?.data.includes(entry)))
    .map((entry) =>
      element(
        "li",
        { className: "bar" },
        element("b", {}, entry.path),
        element("span", { className: "grows" }, ...stateOf(entry, project, setup, actions)),
        removeButton(entry, actions),
      ),
    );
  const formats = hasFiles ? [...new Set(setup?.data.map(({ found }) => found?.description))].join("; ") : "";
  keepingFocus(() =>
    fill(
      container,
      element("ul", { id: "other-files" }, ...others),
      samples.length > 0 && scrollingTable("The samples", header, samples),
      hasFiles &&
        element("p", { className: "notes" }, `${formats}. Files with one sample name are added up, as lanes.`),
    ),
  );
}
