// Tells apart the sites at one position, where files differ there in strand or modification, or repeat a row.
import { Span, span } from "../memory/span";
import { CONTEXT_BITS, CONTEXT_SHIFT, MODIFICATION_BITS, MOVED, Sites, STRAND_BITS, tagOf } from "./site";

/** A site's kind: the bits of its tag that tell it from others at its position. */
export const KIND_BITS: u32 = STRAND_BITS | MODIFICATION_BITS;
/** Three strands, or the moved half of a CpG, for each of 256 codes. */
export const MOST_KINDS: i32 = 1024;

/** The rows that the files have at the current position, file by file. */
export class Entries {
  static count: i32 = 0;
  static files: Span<i32> = changetype<Span<i32>>(0);
  /** Each one's place among the loaded sites. */
  static sites: Span<i32> = changetype<Span<i32>>(0);
  static kinds: Span<u32> = changetype<Span<u32>>(0);
  /** The distinct kinds, by strand and then by modification. */
  static order: Span<u32> = changetype<Span<u32>>(0);
}

export function reserveEntries(files: i32): void {
  Entries.files = span<i32>(MOST_KINDS * files);
  Entries.sites = span<i32>(MOST_KINDS * files);
  Entries.kinds = span<u32>(MOST_KINDS * files);
  Entries.order = span<u32>(MOST_KINDS);
}

export function tagOfEntry(entry: i32): u32 {
  return tagOf(Entries.sites[entry]);
}

export const enum Addition {
  New,
  Repeat,
  /** modkit lists a site once for each motif that it lies in. */
  OtherMotif,
  Conflict,
}

/** Adds a file's row, unless the file has given that site already. Of several motifs, a wanted one is kept. */
export function addEntry(file: i32, site: i32, filtersContexts: bool, isWantedContext: Span<u8>): Addition {
  for (let entry = Entries.count - 1; entry >= 0 && Entries.files[entry] === file; entry--) {
    const known = Entries.sites[entry];
    if ((tagOf(known) ^ tagOf(site)) & (KIND_BITS | MOVED)) continue;
    const agrees =
      Sites.methylated[known] === Sites.methylated[site] && Sites.unmethylated[known] === Sites.unmethylated[site];
    if (tagOf(known) === tagOf(site)) return agrees ? Addition.Repeat : Addition.Conflict;
    const isWanted = isWantedContext[(tagOf(site) & CONTEXT_BITS) >> CONTEXT_SHIFT] !== 0;
    const wasWanted = isWantedContext[(tagOf(known) & CONTEXT_BITS) >> CONTEXT_SHIFT] !== 0;
    if (!agrees && (!filtersContexts || (isWanted && wasWanted))) return Addition.Conflict;
    if (isWanted) Entries.sites[entry] = site;
    return Addition.OtherMotif;
  }
  Entries.files[Entries.count] = file;
  Entries.sites[Entries.count++] = site;
  return Addition.New;
}

function hasModification(modification: u32): bool {
  for (let i = 0; i < Entries.count; i++) if ((tagOfEntry(i) & MODIFICATION_BITS) === modification) return true;
  return false;
}

function sortOrder(kind: u32): u32 {
  return rotr<u32>(kind, 2);
}

/**
 * Gives each entry its kind, filling in what its file does not say from the others: a modification by the first of the
 * two stand-ins that is present. Returns the number of distinct kinds.
 */
export function orderKinds(firstStandIn: u32, secondStandIn: u32): i32 {
  const kinds = Entries.kinds;
  const order = Entries.order;
  const standIn = hasModification(firstStandIn) ? firstStandIn : hasModification(secondStandIn) ? secondStandIn : 0;
  for (let i = 0; i < Entries.count; i++) {
    const modification = tagOfEntry(i) & MODIFICATION_BITS;
    kinds[i] = modification !== 0 ? modification : standIn;
  }
  let distinct = 0;
  for (let i = 0; i < Entries.count; i++) {
    let strand = tagOfEntry(i) & STRAND_BITS;
    if (strand === 0) {
      for (let j = 0; j < Entries.count; j++) {
        if (((kinds[j] ^ kinds[i]) & MODIFICATION_BITS) === 0) strand |= tagOfEntry(j) & STRAND_BITS;
      }
    }
    // With both strands present, a site without one matches neither.
    kinds[i] |= strand === STRAND_BITS ? 0 : strand;
    let place = 0;
    while (place < distinct && sortOrder(order[place]) < sortOrder(kinds[i])) place++;
    if (place < distinct && order[place] === kinds[i]) continue;
    for (let k = distinct++; k > place; k--) order[k] = order[k - 1];
    order[place] = kinds[i];
  }
  return distinct;
}
