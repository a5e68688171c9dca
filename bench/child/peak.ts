import { existsSync, readFileSync } from "node:fs";

const STATUS = "/proc/self/status";

/** On Linux `maxRSS` starts from the parent's, so the kernel's own mark for this program is used where there is one. */
export function peakResidentBytes(): number {
  const mark = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))?.[1] : undefined;
  return Number(mark ?? process.resourceUsage().maxRSS) * 1024;
}
