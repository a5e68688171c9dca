import { byId, element, fill } from "../dom.js";
import { scrollingTable } from "../result/table.js";
import { control, type Field, type Values } from "./fields.js";
import { ROLES, TEST_FIELDS, TESTS, type TestChoice } from "./options.js";
import { samplesOf, type Upload } from "./proposal.js";

const SIDES: Field["choices"] = [
  ["first", "First group (baseline)"],
  ["second", "Second group"],
  ["none", "Left out"],
];

const numbered = (names: string[]): Field["choices"] => names.map((name, i) => [String(i), name]);

function dataFields(uploads: Upload[], test: TestChoice, file: number): Field[] {
  const roles = ROLES[test];
  if (!roles)
    return samplesOf(test, uploads).map(({ name }, i) => ({
      name: `side${i}`,
      label: name,
      choices: SIDES,
      isWide: true,
    }));
  const files = { name: "file", label: "File", choices: numbered(uploads.map(({ file }) => file.name)), isWide: true };
  const choices = numbered(uploads[file].header);
  return [...(uploads.length > 1 ? [files] : []), ...roles.map((label, i) => ({ name: `column${i}`, label, choices }))];
}

/** Replaces the controls, and keeps the keyboard's place among them. */
export function showFields(container: HTMLElement, fields: Field[], values: Values): void {
  const focused = container.contains(document.activeElement) ? document.activeElement?.id : undefined;
  fill(container, ...fields.map((field) => control(field, values)));
  if (focused) byId(focused)?.focus();
}

export function showSetup(uploads: Upload[], values: Values): void {
  const [test, file] = [values.test as TestChoice, Number(values.file)];
  const tests = { name: "test", label: "Test", choices: Object.entries(TESTS), isWide: true };
  showFields(byId("setup-fields"), [tests, ...dataFields(uploads, test, file), ...TEST_FIELDS[test]], values);
  const { header, rows, file: shown } = uploads[file];
  const title = `The first rows of ${shown.name}`;
  fill(byId("preview"), element("h3", {}, title), scrollingTable(title, header, rows));
}

export function showRecognised(files: File[], descriptions: string[]): void {
  const items = files.map(({ name }, i) =>
    element("li", {}, element("b", {}, name), element("span", {}, descriptions[i])),
  );
  fill(byId("recognised"), ...items);
}
