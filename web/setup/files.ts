// The one list of files. Files are only ever added to it and removed from it.
import type { ChosenFile, Inspection } from "../worker/messages.js";

export type Role = "data" | "sheet" | "regions" | "genes";

export interface Entry extends ChosenFile {
  id: number;
  /** Absent until it has been looked at. */
  found?: Inspection;
  role: Role;
  /** The reading options that `found` was made with. */
  readAs?: string;
}

const COMPARED_BYTES = 2 ** 22;
const ANNOTATION = /\.(gtf|gff3?)(\.b?gz|\.zst)?$/i;
const INTERVALS = /\.(bed\d*|\w+Peak)(\.b?gz|\.zst)?$/i;

async function haveSameBytes(first: File, second: File): Promise<boolean> {
  if (first.size !== second.size) return false;
  for (let at = 0; at < first.size; at += COMPARED_BYTES) {
    const parts = await Promise.all([first, second].map((file) => file.slice(at, at + COMPARED_BYTES).arrayBuffer()));
    if (indexedDB.cmp(parts[0], parts[1]) !== 0) return false;
  }
  return true;
}

const isReadable = (file: File): Promise<boolean> =>
  file
    .slice(0, 1)
    .arrayBuffer()
    .then(
      () => true,
      () => false,
    );

export function roleOf({ path, found }: Entry): Role {
  if (found?.sheet) return "sheet";
  if (ANNOTATION.test(path)) return "genes";
  const hasCalls = found?.kind === "methylation" && !found.doubt;
  return INTERVALS.test(path) && !hasCalls ? "regions" : "data";
}

export class Files {
  entries: Entry[] = [];
  private ids = 0;

  /** A file that is there already is skipped, and one that has changed since takes its own place. */
  async add(chosen: ChosenFile[]): Promise<{ changed: Entry[]; skipped: string[] }> {
    const [changed, skipped]: [Entry[], string[]] = [[], []];
    for (const own of chosen) {
      let known: Entry | undefined;
      for (const entry of this.entries.filter(({ file }) => file.name === own.file.name)) {
        const isStale = !(await isReadable(entry.file));
        if (isStale && entry.path === own.path) changed.push(Object.assign(entry, own, { readAs: undefined }));
        else if (!isStale && (await haveSameBytes(entry.file, own.file))) skipped.push(own.path);
        else continue;
        known = entry;
        break;
      }
      if (known) continue;
      const entry: Entry = { ...own, id: ++this.ids, role: "data" };
      this.entries.push(entry);
      changed.push(entry);
    }
    return { changed, skipped };
  }

  remove(entry: Entry): void {
    this.entries = this.entries.filter((other) => other !== entry);
  }

  /** Those that could be read. */
  withRole(role: Role): Entry[] {
    return this.entries.filter((entry) => entry.role === role && entry.found && !entry.found.problem);
  }
}
