import { decodeReport } from "../src/views/run/embed.js";
import { RowTable } from "../src/views/run/row-table.js";
import { byId } from "./dom.js";
import { ResultView } from "./result/result.js";
import { shownRows } from "./result/source.js";

const { findings, diagnostics, rows, loci, version } = decodeReport(byId("report-data").textContent ?? "");
const { files } = findings;
const subject = (files.length > 6 ? [...files.slice(0, 5), `${files.length - 5} more`] : files).join(", ");
document.title = `${subject} · discrete-fdr report`;
byId("subject").textContent = subject;
byId("version").textContent = version;

const table = (rows && new RowTable(rows.listed)) as RowTable;
if (rows) table.decide(rows.decisions);
const view = new ResultView(byId("result"), {
  source: {
    find: async (query) => table.find(query),
    rowOf: async (row) => table.rowOf(row),
    locusOf: async (row) => loci.find((locus) => locus.row === row),
  },
  onError: ({ message }) => Object.assign(byId("error"), { textContent: message, hidden: false }).scrollIntoView(),
});
view.show(findings, rows && shownRows(rows, table));
view.showDiagnostics(diagnostics);
