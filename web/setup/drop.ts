import type { ChosenFile } from "../worker/messages.js";

/** A folder of a whole project may hold any number. */
const MOST_FILES = 2000;

const inOrder = new Intl.Collator("en", { numeric: true });

function checkCount(files: number): void {
  if (files > MOST_FILES) throw new Error(`These are over ${MOST_FILES} files. Choose a smaller folder.`);
}

export async function chosenFiles(files: File[]): Promise<ChosenFile[]> {
  checkCount(files.length);
  const chosen = files.map((file) => ({ file, path: file.webkitRelativePath || file.name }));
  if (!files[0]?.webkitRelativePath) return chosen;
  return chosen.filter(({ path }) => !path.includes("/.")).sort((a, b) => inOrder.compare(a.path, b.path));
}

/** Chromium gives no entries to a page that is opened from a file, and Firefox has no handles. */
type Dropped = FileSystemEntry | FileSystemHandle;

async function fileOf(item: Dropped): Promise<File | undefined> {
  if ("kind" in item) return item.kind === "file" ? (item as FileSystemFileHandle).getFile() : undefined;
  return item.isFile
    ? new Promise((resolve, reject) => (item as FileSystemFileEntry).file(resolve, reject))
    : undefined;
}

async function childrenOf(folder: Dropped): Promise<Dropped[]> {
  const children: Dropped[] = [];
  if ("kind" in folder) for await (const child of (folder as FileSystemDirectoryHandle).values()) children.push(child);
  else {
    const reader = (folder as FileSystemDirectoryEntry).createReader();
    const next = (): Promise<Dropped[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let some = await next(); some.length > 0; some = await next()) children.push(...some);
  }
  return children.filter(({ name }) => !name.startsWith(".")).sort((a, b) => inOrder.compare(a.name, b.name));
}

async function addAll(item: Dropped, path: string, found: ChosenFile[]): Promise<void> {
  const file = await fileOf(item);
  if (!file) for (const child of await childrenOf(item)) await addAll(child, `${path}/${child.name}`, found);
  else checkCount(found.push({ file, path }));
}

/** The files of a drop, and those in its folders. A transfer is readable only until the first wait. */
export async function droppedFiles({ items }: DataTransfer): Promise<ChosenFile[]> {
  const dropped = Array.from(
    items,
    (item: DataTransferItem & { getAsFileSystemHandle?(): Promise<Dropped | null> }) => {
      const entry = item.webkitGetAsEntry();
      const folder = entry?.isDirectory ? (item.getAsFileSystemHandle?.() ?? entry) : undefined;
      return { folder, file: item.getAsFile() };
    },
  );
  const found: ChosenFile[] = [];
  for (const { folder, file } of dropped) {
    const opened = await folder;
    if (opened) await addAll(opened, opened.name, found);
    else if (file) found.push({ file, path: file.name });
  }
  return found;
}
