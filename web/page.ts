import manifest from "../package.json" with { type: "json" };
import { Analysis } from "./analysis.js";
import { byId, element } from "./dom.js";
import { createResult } from "./result/result.js";
import { optionsOf, valuesOf } from "./setup/fields.js";
import { showFields, showRecognised, showSetup } from "./setup/form.js";
import { READING_FIELDS, type TestChoice } from "./setup/options.js";
import { planOf } from "./setup/plan.js";
import { createProcedureForm } from "./setup/procedure.js";
import { isOneSample, propose, type Upload } from "./setup/proposal.js";
import { showStatus } from "./status.js";

const setup = byId<HTMLFormElement>("setup");
const picker = byId<HTMLInputElement>("files");
const download = element("button", { id: "download", type: "button", className: "primary" }, "Download all rows");
const analysis: Analysis = new Analysis(createProcedureForm(() => analysis.update()));

let files: File[] = [];
let uploads: Upload[] = [];
/** The command that writes the example, while that is the data. */
let preamble = "";

const run = (): Promise<void> => analysis.start(() => planOf(uploads, valuesOf(setup)), preamble);

/** Looks at the files, and runs the analysis if they leave no doubt. */
async function inspect(earlier: Upload[] = []): Promise<void> {
  analysis.reset();
  uploads = [];
  for (const id of ["welcome", "result", "preview", "procedure", "run"]) byId(id).hidden = true;
  byId("setup-fields").replaceChildren();
  showRecognised(files, []);
  setup.hidden = false;
  await analysis.attempt("Opening", async () => {
    const inspections = await analysis.client.run("inspect", files, optionsOf(READING_FIELDS, valuesOf(setup)));
    const added = inspections.map((inspection, i) => ({ ...inspection, file: files[i] }));
    // A lone sample waits for the files to compare it with.
    const [lone] = earlier;
    const joins = ({ kind, file }: Upload): boolean => kind === lone.kind && file.name !== lone.file.name;
    uploads = earlier.length === 1 && isOneSample(lone) && added.every(joins) ? [lone, ...added] : added;
    files = uploads.map(({ file }) => file);
    showRecognised(
      files,
      uploads.map(({ description }) => (preamble ? `Simulated data: ${description}` : description)),
    );
    const { values, doubt } = propose(uploads);
    showSetup(uploads, values);
    for (const id of ["preview", "procedure", "run"]) byId(id).hidden = false;
    if (doubt) showStatus("idle", doubt);
    else await run();
  });
}

function open(chosen: File[], command = ""): void {
  if (chosen.length === 0) return;
  files = chosen;
  preamble = command && `${command}\n`;
  showFields(byId("reading-fields"), READING_FIELDS, {});
  inspect(uploads);
}

setup.addEventListener("change", ({ target }) => {
  if (byId("reading-fields").contains(target as Node)) return void inspect();
  if (target !== byId("field-test") && target !== byId("field-file")) return;
  const values = valuesOf(setup);
  showSetup(uploads, { ...values, ...propose(uploads, values.test as TestChoice, Number(values.file ?? 0)).values });
});
byId("setup-fields").addEventListener("input", () => {
  analysis.reset();
  byId("preview").hidden = false;
  showStatus("idle", "The settings have changed. Run the analysis to apply them.");
});
setup.addEventListener("submit", (event) => {
  event.preventDefault();
  if (uploads.length > 0) run();
});

picker.addEventListener("change", () => {
  open([...(picker.files ?? [])]);
  // Otherwise choosing the same file again, once it is mended, would do nothing.
  picker.value = "";
});
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  open([...(event.dataTransfer?.files ?? [])]);
});
byId("example").addEventListener("click", () => {
  analysis.reset();
  analysis.attempt("Simulating", async () => {
    const { file, command } = await analysis.client.run("example");
    open([file], command);
  });
});
byId("cancel").addEventListener("click", () => {
  analysis.cancel();
  byId(uploads.length > 0 ? "run" : "files").focus({ preventScroll: true });
});
download.addEventListener("click", () => analysis.download());

createResult(byId("result"), download);
byId("version").textContent = manifest.version;
