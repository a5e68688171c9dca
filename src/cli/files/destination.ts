import {
  accessSync,
  type BigIntStats,
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { DiscreteFdrError, refuse } from "../../core/errors.js";
import { fileError } from "../failure.js";

/** Where an output goes. Only a regular file can be replaced atomically; devices and pipes are written in place. */
export interface Destination {
  /** As the user gave it. */
  name: string;
  kind: "stdout" | "stderr" | "in-place" | "replace";
  /** For "replace", with links resolved, so that a link stays a link. */
  path: string;
  existing?: BigIntStats;
}

export const PARQUET_ENDING = /\.(parquet|pq)$/i;
/** Text under such a name would be taken for what it is not. */
const FOREIGN_ENDING =
  /\.(parquet|pq|xls[xmb]?|ods|zstd?|bz2|xz|lz4|br|zip|7z|tgz|tar|feather|arrow|rds|rda|rdata|h5|h5ad|pdf)(\.b?gz)?$/i;
const OPEN_DESCRIPTOR = /^\/(dev|proc\/[^/]+)\/fd\/\d+$/;

/** Undefined also on failure, which opening the file then reports. */
function statOf(file: string | number): BigIntStats | undefined {
  try {
    return typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

const sameFile = (first?: BigIntStats, second?: BigIntStats): boolean =>
  first !== undefined && second !== undefined && first.dev === second.dev && first.ino === second.ino;

/** `realpath` for a file that need not exist yet. */
function resolveLinks(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  const folder = realpathSync(dirname(path));
  const isLink = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  return isLink ? resolveLinks(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
}

function locate(name: string, mayBeParquet: boolean): Destination {
  if (name === "") refuse("The name of an output is empty.");
  const foreign = FOREIGN_ENDING.exec(name)?.[0];
  if (foreign && !(mayBeParquet && PARQUET_ENDING.test(name)))
    refuse(
      `Cannot write ${name}: this output is no ${foreign} file. End the name in .tsv or .csv, with .gz to compress${mayBeParquet ? ", or in .parquet" : ""}.`,
    );
  const existing = statOf(name === "-" ? 1 : name);
  const place = { name, path: name, existing };
  if (name === "-") return { ...place, name: "standard output", kind: "stdout" };
  if (existing?.isDirectory() || name.endsWith("/")) {
    throw new DiscreteFdrError("cannot-write", `Cannot write ${name}: it is a folder.`);
  }
  if (existing?.isCharacterDevice()) return { ...place, kind: "in-place" };
  if (sameFile(existing, statOf(1))) return { ...place, kind: "stdout" };
  if (sameFile(existing, statOf(2))) return { ...place, kind: "stderr" };
  if (existing && (!existing.isFile() || OPEN_DESCRIPTOR.test(name))) return { ...place, kind: "in-place" };
  try {
    const path = resolveLinks(name);
    accessSync(dirname(path), constants.W_OK);
    if (existing) accessSync(path, constants.W_OK);
    return { ...place, path, kind: "replace" };
  } catch (error) {
    throw fileError("write", name, error);
  }
}

const collide = (first: Destination, second: Destination): boolean =>
  first.kind === second.kind &&
  (first.kind === "stdout" || (first.path === second.path && !first.existing?.isCharacterDevice()));

/** Checks, before any work, that each output can be written, and is neither an input nor another output. */
export function planDestinations(names: string[], inputs: string[], resultTable: number): Destination[] {
  const destinations = names.map((name, i) => locate(name, i === resultTable));
  destinations.forEach((destination, i) => {
    const { name, existing } = destination;
    const input = existing?.isFile() && inputs.find((path) => sameFile(existing, statOf(path === "-" ? 0 : path)));
    if (input) {
      const what = input === "-" ? "standard input" : `the input ${input}`;
      refuse(`Refusing to write ${name}: it is the same file as ${what}.`);
    }
    if (destinations.slice(0, i).some((other) => collide(destination, other))) {
      refuse(`Two outputs would both go to ${name}. Give each a file of its own.`);
    }
  });
  return destinations;
}
