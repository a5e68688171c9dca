import manifest from "../package.json" with { type: "json" };
import { DiscreteFdrError } from "../src/core/errors.js";
import { lawOf } from "../src/core/laws/table.js";
import { analysisOf } from "../src/pipeline/index.js";
import { commandLine } from "../src/views/run/command-line.js";
import { AnalysisPanel } from "./analysis.js";
import { byId, saveAs } from "./dom.js";
import { chosenFiles, droppedFiles } from "./setup/drop.js";
import { fieldsOf, givenOptions, showFields, showWhatIsSet } from "./setup/fields.js";
import { type Entry, roleOf } from "./setup/files.js";
import { showComparison, showForm } from "./setup/form.js";
import { type ListActions, showList } from "./setup/list-view.js";
import { canRelabel, planOf, studyWords } from "./setup/plan.js";
import { ProcedureForm } from "./setup/procedure.js";
import { Project, type Setup } from "./setup/project.js";
import { sheetText } from "./setup/samples.js";
import { READING_OPTIONS } from "./setup/tests.js";
import { showFailure, showStatus } from "./status.js";
import { type ChosenFile, type Example, SHEET_NAME } from "./worker/messages.js";

const form = byId<HTMLFormElement>("setup");
const procedure = new ProcedureForm((pause) => analysis.update(pause));
const analysis: AnalysisPanel = new AnalysisPanel(() => procedure.options(), swapGroups);

let project = new Project();
/** Simulated files, and the command that writes them. */
let example: { files: File[]; command: string } | undefined;

const isExample = (): boolean => project.data().some(({ file }) => example?.files.includes(file));

const run = (keepsQuery = false): Promise<void> =>
  analysis.start(() => planOf(project), isExample() ? `${example?.command}\n` : "", keepsQuery);

/** What follows from a change of a cell or a field. */
function showConsequences(setup: Setup): void {
  const { job } = setup.test;
  procedure.suit(!lawOf(analysisOf(job).test({ job })).isUniform, canRelabel(setup));
  byId("sheet-command").textContent = setup.samples ? commandLine([...studyWords(setup), "-o", "results"]) : "";
}

function show(): Setup | undefined {
  const setup = project.setup();
  const hasFiles = project.files.entries.length > 0;
  showList(byId("recognised"), project, setup, listActions);
  showFields(byId("reading-fields"), fieldsOf(READING_OPTIONS), project.reading);
  const shown = {
    welcome: !hasFiles,
    setup: hasFiles,
    "remove-all": hasFiles,
    simulated: isExample(),
    sheet: setup?.samples,
    ...Object.fromEntries(["analysis-fields", "preview", "procedure"].map((id) => [id, setup])),
  };
  for (const [id, isShown] of Object.entries(shown)) byId(id).hidden = !isShown;
  if (!setup) return undefined;
  showForm(setup);
  showConsequences(setup);
  return setup;
}

function askToRun(doubts: string[], isInSight = false): void {
  showStatus(
    "idle",
    doubts.length > 0
      ? `${doubts.join(" ")} Then run the analysis.`
      : "The set-up has changed. Run the analysis to apply it.",
  );
  if (isInSight) byId("activity").scrollIntoView({ block: "nearest" });
}

/** Looks at the files that are new, or were read in another way. Returns the new ones. */
async function inspectFiles(): Promise<Entry[]> {
  const reading = givenOptions(READING_OPTIONS, project.reading);
  const added = project.files.entries.filter(({ readAs }) => readAs === undefined);
  const found = [];
  for (const entry of project.files.entries) {
    const { file, path, role, readAs } = entry;
    const read = readAs !== undefined && role === "data" ? reading : {};
    const wanted = JSON.stringify(read);
    if (wanted !== readAs)
      found.push({ entry, readAs: wanted, found: await analysis.client.run("inspect", { file, path }, read) });
  }
  // Nothing is kept of a look that was cancelled, so that the next one takes the same files as new.
  for (const { entry, ...own } of found) Object.assign(entry, own);
  for (const entry of added) entry.role = roleOf(entry);
  return added;
}

/** After a change of the files. It runs by itself only where there is no doubt, and nothing was set by hand. */
async function refresh(isAsked = false, leading?: Entry): Promise<void> {
  analysis.reset();
  byId("result").hidden = true;
  show();
  await analysis.attempt("Opening", async () => {
    const added = await inspectFiles();
    if (project.take(leading ? [leading] : added)) procedure.clearTuning();
    await inspectFiles();
    const setup = show();
    const unread = project.files.entries.filter(({ found, role }) => found?.problem && role === "data");
    const failed =
      added.length > 0 && added.every((entry) => unread.includes(entry)) ? added[0] : !setup && unread.at(-1);
    if (failed) {
      byId<HTMLDetailsElement>("reading").open = true;
      throw new DiscreteFdrError("unread", failed.found?.problem ?? []);
    }
    if (!setup) return showStatus("idle", project.files.entries.length > 0 ? "Add the files of the data." : "");
    // Calls in an unknown format need their columns named.
    if (setup.data.every(({ found }) => found?.kind === "methylation" && found.doubt))
      byId<HTMLDetailsElement>("rare").open = true;
    if (isAsked || (setup.doubts.length === 0 && !project.isEdited)) await run();
    else askToRun(setup.doubts, true);
  });
}

async function add(chosen: ChosenFile[]): Promise<void> {
  // Simulated data must not mix with the user's own.
  if (isExample()) project = new Project();
  const { changed, skipped } = await project.files.add(chosen);
  byId("skipped").textContent =
    skipped.length > 0 ? `Already in the list, and not added again: ${skipped.join(", ")}.` : "";
  if (changed.length > 0) await refresh();
  else byId("skipped").scrollIntoView({ block: "nearest" });
}

function afterEdit(): Setup {
  const setup = project.setup() as Setup;
  analysis.reset();
  byId("preview").hidden = false;
  showConsequences(setup);
  askToRun([]);
  return setup;
}

const listActions: ListActions = {
  edit(row, change) {
    project.edit(row, change);
    showComparison(afterEdit());
  },
  remove(entry) {
    project.files.remove(entry);
    project.isEdited = true;
    refresh().then(() => document.activeElement === document.body && byId("files").focus({ preventScroll: true }));
  },
  use(entry, role) {
    Object.assign(entry, { role });
    project.isEdited = true;
    refresh(false, entry);
  },
};

/** Not where that would change what is tested. */
function swapGroups(): boolean {
  const { samples, values } = project.setup() as Setup;
  if (!samples || values.alternative === "less" || values.alternative === "greater" || values.oddsRatio) return false;
  project.set("baseline", values.versus);
  show();
  // The result is inert meanwhile, which takes the keyboard's place from it.
  run(true).then(() => document.activeElement === document.body && byId("swap").focus());
  return true;
}

form.addEventListener("input", ({ target }) => {
  const field = target as HTMLInputElement;
  const { name, type, checked, value } = field;
  if (byId("reading").contains(field)) return;
  project.set(name, type === "checkbox" ? String(checked) : value);
  const setup = afterEdit();
  if (name === "menu") show();
  else if (name === "withTotals" || byId("compared-fields").contains(field)) showComparison(setup);
  showWhatIsSet(byId("rare-fields"));
});
byId("reading").addEventListener("change", ({ target }) => {
  const { name, value } = target as HTMLInputElement;
  project.reading[name] = value;
  refresh();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (project.setup() && project.files.entries.every(({ readAs }) => readAs !== undefined)) run();
  else refresh(true);
});

for (const picker of ["files", "folder"].map((id) => byId<HTMLInputElement>(id))) {
  picker.addEventListener("change", () => {
    chosenFiles([...(picker.files ?? [])])
      .then(add)
      .catch(showFailure);
    // Otherwise choosing the same file again, once it is mended, would do nothing.
    picker.value = "";
  });
}
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dragging");
  event.preventDefault();
  if (event.dataTransfer) droppedFiles(event.dataTransfer).then(add).catch(showFailure);
});

function startAnew(): void {
  project = new Project();
  byId("skipped").textContent = "";
}

for (const design of ["expression", "replicates"] satisfies Example[]) {
  byId(`example-${design}`).addEventListener("click", () => {
    analysis.reset();
    analysis.attempt("Simulating", async () => {
      example = await analysis.client.run("example", design);
      startAnew();
      await project.files.add(await chosenFiles(example.files));
      project.take(await inspectFiles());
      project.set("baseline", "A");
      procedure.clearTuning();
      await refresh(true);
    });
  });
}
byId("remove-all").addEventListener("click", () => {
  startAnew();
  byId("files").focus();
  refresh();
});
byId("save-sheet").addEventListener("click", () => {
  const samples = project.setup()?.samples;
  if (samples) saveAs(SHEET_NAME, new Blob([sheetText(samples)], { type: "text/csv" }));
});
byId("cancel").addEventListener("click", () => {
  analysis.cancel();
  byId(form.hidden ? "files" : "run").focus({ preventScroll: true });
});

byId("version").textContent = manifest.version;
