import { describeMachine } from "./harness/machine.js";
import { printTable, type Section } from "./harness/report.js";
import { settings } from "./harness/settings.js";
import { command } from "./sections/command.js";
import { continuous } from "./sections/continuous.js";
import { deep } from "./sections/deep.js";
import { expression } from "./sections/expression.js";
import { genome, growth } from "./sections/genome.js";
import { memory } from "./sections/memory.js";
import { page } from "./sections/page.js";
import { procedures } from "./sections/procedures.js";
import { runtimes } from "./sections/runtimes.js";
import { serial } from "./sections/serial.js";
import { shallow } from "./sections/shallow.js";
import { small } from "./sections/small.js";
import { streaming } from "./sections/streaming.js";
import { study } from "./sections/study.js";
import { threads } from "./sections/threads.js";
import { toolbox } from "./sections/toolbox.js";
import { wideLaws } from "./sections/wide-laws.js";

const USUAL: Record<string, Section> = {
  study,
  genome,
  shallow,
  deep,
  continuous,
  expression,
  procedures,
  toolbox,
  "wide-laws": wideLaws,
  threads,
  serial,
  memory,
  small,
  runtimes,
  command,
  page,
};
const ON_REQUEST: Record<string, Section> = { growth, streaming };
const SECTIONS = { ...USUAL, ...ON_REQUEST };

const USAGE = `Usage: npm run bench -- [SECTION[/TEXT]...] [--scale X] [--samples N] [--rounds N] [--no-peers]

Times what is in dist/, so build first. Markdown goes to standard output.

  SECTION      ${Object.keys(USUAL).join(", ")} (all by default)
               ${Object.keys(ON_REQUEST).join(", ")} (only if named)
  /TEXT        only the lines whose label or table title contains this, as in procedures/heyse
  --scale X    multiplies the rows of every simulated workload
  --samples N  timed calls after the first (by default, more for quicker cases)
  --rounds N   turns that each side takes in a ratio with a target (3)
  --no-peers   leaves out the other programs`;

const requests = (settings.names.length > 0 ? settings.names : Object.keys(USUAL)).map((name) => name.split("/"));
const unknown = requests.find(([name]) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section "${unknown[0]}".\n\n${USAGE}`);
  process.exit(2);
}
if (settings.wantsHelp) {
  console.log(USAGE);
  process.exit(0);
}

console.log(await describeMachine());
for (const [name, text = ""] of requests) {
  let printed = 0;
  for (const table of SECTIONS[name]) printed += await printTable(table, text);
  if (printed === 0) process.exitCode = 2;
  console.error(`${name}: ${printed} lines, ${process.uptime().toFixed(0)} s since the start`);
}
