import manifest from "../package.json" with { type: "json" };
import { lawOf } from "../src/core/laws/table.js";
import { analysisOf } from "../src/pipeline/index.js";
import { AnalysisPanel } from "./analysis.js";
import { byId } from "./dom.js";
import { checkNumbers, fieldsOf, givenOptions, showFields, type Values, valuesOf } from "./setup/fields.js";
import { showGroupNames, showRecognised, showSetup, swappedGroups } from "./setup/form.js";
import { planOf } from "./setup/plan.js";
import { ProcedureForm } from "./setup/procedure.js";
import { isOneSample, propose, type Upload } from "./setup/proposal.js";
import { READING_OPTIONS, TESTS } from "./setup/tests.js";
import { showStatus } from "./status.js";
import type { Example, JobRequest } from "./worker/messages.js";

const setup = byId<HTMLFormElement>("setup");
const procedure = new ProcedureForm((pause) => analysis.update(pause));
const analysis: AnalysisPanel = new AnalysisPanel(() => procedure.options(), swapGroups);

let files: File[] = [];
let uploads: Upload[] = [];
/** The command that writes the example, while that is the data. */
let preamble = "";

function plan(): JobRequest {
  checkNumbers(setup);
  return planOf(uploads, valuesOf(setup));
}

const run = (keepsQuery = false): Promise<void> => analysis.start(plan, preamble, keepsQuery);

function show(values: Values): void {
  const { job } = TESTS[String(values.menu)];
  showSetup(uploads, values);
  procedure.suit(!lawOf(analysisOf(job).test({ job })).isUniform);
}

function swapGroups(): boolean {
  const swapped = swappedGroups(valuesOf(setup));
  if (!swapped) return false;
  showSetup(uploads, swapped);
  // The result is inert meanwhile, which takes the keyboard's place from it.
  run(true).then(() => document.activeElement === document.body && byId("swap").focus());
  return true;
}

/** Looks at the files, and runs the analysis if they leave no doubt. */
async function inspect(earlier: Upload[] = []): Promise<void> {
  analysis.reset();
  uploads = [];
  for (const id of ["welcome", "result", "preview", "procedure", "rare", "run"]) byId(id).hidden = true;
  for (const id of ["setup-fields", "rare-fields"]) byId(id).replaceChildren();
  showRecognised(files, []);
  setup.hidden = false;
  await analysis.attempt("Opening", async () => {
    const reading = givenOptions(READING_OPTIONS, valuesOf(setup));
    const inspections = await analysis.client.run("inspect", files, reading).catch((error) => {
      byId<HTMLDetailsElement>("reading").open = true;
      throw error;
    });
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
    show(values);
    for (const id of ["preview", "procedure", "rare", "run"]) byId(id).hidden = false;
    // Calls in an unknown format need their columns named.
    if (doubt && uploads.every((upload) => upload.kind === "methylation" && upload.doubt))
      byId<HTMLDetailsElement>("rare").open = true;
    if (doubt) showStatus("idle", doubt);
    else await run();
  });
}

function open(chosen: File[], command = ""): void {
  if (chosen.length === 0) return;
  files = chosen;
  preamble = command && `${command}\n`;
  showFields(byId("reading-fields"), fieldsOf(READING_OPTIONS), {});
  inspect(uploads);
}

function onPicked(id: string, take: (chosen: File[]) => void): void {
  const picker = byId<HTMLInputElement>(id);
  picker.addEventListener("change", () => {
    take([...(picker.files ?? [])]);
    // Otherwise choosing the same file again, once it is mended, would do nothing.
    picker.value = "";
  });
}

setup.addEventListener("change", ({ target }) => {
  if (byId("reading").contains(target as Node)) return void inspect();
  if (target === byId("field-withTotals")) return showSetup(uploads, valuesOf(setup));
  if (target !== byId("field-menu") && target !== byId("field-file")) return;
  const values = valuesOf(setup);
  show({ ...values, ...propose(uploads, String(values.menu), Number(values.file ?? 0)).values });
});
setup.addEventListener("input", ({ target }) => {
  if (byId("reading").contains(target as Node)) return;
  analysis.reset();
  showGroupNames(valuesOf(setup));
  byId("preview").hidden = false;
  showStatus("idle", "The settings have changed. Run the analysis to apply them.");
});
setup.addEventListener("submit", (event) => {
  event.preventDefault();
  if (uploads.length > 0) run();
});

onPicked("files", open);
onPicked("more-files", (chosen) => {
  files = [...files, ...chosen];
  inspect();
});
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dragging");
  // A field for a file takes its own.
  if ((event.target as Element).matches?.('#setup input[type="file"]')) return;
  event.preventDefault();
  open([...(event.dataTransfer?.files ?? [])]);
});
for (const design of ["expression", "replicates"] satisfies Example[]) {
  byId(`example-${design}`).addEventListener("click", () => {
    analysis.reset();
    uploads = [];
    analysis.attempt("Simulating", async () => {
      const example = await analysis.client.run("example", design);
      open(example.files, example.command);
    });
  });
}
byId("cancel").addEventListener("click", () => {
  analysis.cancel();
  byId(uploads.length > 0 ? "run" : "files").focus({ preventScroll: true });
});

byId("version").textContent = manifest.version;
