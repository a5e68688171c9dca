import type { Command } from "commander";
import { withOutputs } from "../files/output.js";
import { builtPage } from "../files/paths.js";
import { withExamples } from "../options/help.js";
import { printLines } from "../terminal/messages.js";

export function addPageCommand(program: Command): void {
  const command = program
    .command("page")
    .description("write the page that runs the whole analysis in a browser, offline")
    .option("-o, --output <file>", "the HTML file (default: standard output, or discrete-fdr.html at a terminal)");
  withExamples(command, ["page -o discrete-fdr.html"]);
  command.action(async ({ output = process.stdout.isTTY ? "discrete-fdr.html" : "-" }: { output?: string }) => {
    await withOutputs({ page: output }, [], ({ page }) => page.write(builtPage("page.html")));
    if (output !== "-") printLines([`Wrote ${output}. Open it in a browser.`]);
  });
}
