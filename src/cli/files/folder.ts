import { mkdirSync, rmdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileError } from "../failure.js";

/** Makes the folders that `work` writes to. If it fails, those that are new and still empty are removed. */
export async function withFolders<Result>(folders: string[], work: () => Promise<Result>): Promise<Result> {
  const made: string[] = [];
  try {
    for (const folder of folders) {
      let first: string | undefined;
      try {
        first = mkdirSync(resolve(folder), { recursive: true });
      } catch (error) {
        throw fileError("write", folder, error);
      }
      for (let path = resolve(folder); first && path.length >= first.length; path = dirname(path)) made.push(path);
    }
    return await work();
  } catch (error) {
    for (const path of made.sort().reverse()) {
      try {
        rmdirSync(path);
      } catch {
        // Something else is in it by now, and stays.
      }
    }
    throw error;
  }
}

/** A name for each text that is safe in any file system, and unlike the others whatever the letter case. */
export function folderNames(texts: string[]): string[] {
  const taken = new Set<string>();
  return texts.map((text) => {
    const safe = text.replace(/[^\p{L}\p{N}._+-]+|^[.-]+|\.+$/gu, "_").slice(0, 60);
    let name = safe;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${safe}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
