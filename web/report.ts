import { decodeReport } from "../src/views/run/embed.js";
import { byId } from "./dom.js";
import { createResult, showAccount, showViews } from "./result/result.js";

const { account, views, version } = decodeReport(byId("report-data").textContent ?? "");
const files =
  account.files.length > 6 ? [...account.files.slice(0, 5), `${account.files.length - 5} more`] : account.files;
document.title = `${files.join(", ")} · discrete-fdr report`;
byId("subject").textContent = files.join(", ");
byId("version").textContent = version;
createResult(byId("result"));
showAccount(account);
showViews(views, account.summary);
