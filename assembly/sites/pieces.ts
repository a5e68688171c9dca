// Sites in few bytes. Each word is stored as its distance from the least, in as many bytes as the largest needs. Both
// directions may touch 15 bytes past the end.
import { Span } from "../memory/span";
import { CONTEXT_BITS, CONTEXT_SHIFT, MODIFICATION_SHIFT, SITE_BYTES, SITE_WORDS, STRAND_BITS, TAG } from "./site";

/** A piece starts with the least of each word, and then the greatest. */
const HEADER_BYTES: usize = 2 * SITE_BYTES;
/** A place from which a swizzle takes a zero. */
const NOWHERE: u8 = 255;

/** For each packed byte, its place in a site's words; and the reverse. */
const wordPlaces = changetype<Span<u8>>(memory.data(16, 16));
const packedPlaces = changetype<Span<u8>>(memory.data(16, 16));

/** Lists the places for a piece, and returns its bytes a site. */
function listPlaces(bounds: Span<u32>): usize {
  let size = 0;
  memory.fill(packedPlaces.address(0), NOWHERE, SITE_BYTES);
  for (let word = 0; word < SITE_WORDS; word++) {
    for (let place = 4 * word, rest = bounds[SITE_WORDS + word] - bounds[word]; rest > 0; place++, rest >>= 8) {
      wordPlaces[size] = u8(place);
      packedPlaces[place] = u8(size++);
    }
  }
  return size;
}

function findBounds(sites: Span<u32>, rows: i32, bounds: Span<u32>): void {
  if (ASC_FEATURE_SIMD) {
    let lows = v128.load(sites.address(0));
    let highs = lows;
    for (let site = sites.address(0), end = site + SITE_BYTES * rows; site < end; site += SITE_BYTES) {
      lows = i32x4.min_u(lows, v128.load(site));
      highs = i32x4.max_u(highs, v128.load(site));
    }
    v128.store(bounds.address(0), lows);
    v128.store(bounds.address(SITE_WORDS), highs);
  } else {
    for (let i = 0; i < SITE_WORDS * rows; i++) {
      const word = i % SITE_WORDS;
      bounds[word] = i === word ? sites[i] : min(bounds[word], sites[i]);
      bounds[SITE_WORDS + word] = i === word ? sites[i] : max(bounds[SITE_WORDS + word], sites[i]);
    }
  }
}

/** Packs at least one site. Returns the bytes. */
export function packSites(sites: Span<u32>, rows: i32, packed: Span<u8>): i32 {
  const bounds = changetype<Span<u32>>(packed);
  findBounds(sites, rows, bounds);
  const size = listPlaces(bounds);
  let at = packed.address(0) + HEADER_BYTES;
  if (ASC_FEATURE_SIMD) {
    const lows = v128.load(bounds.address(0));
    const places = v128.load(wordPlaces.address(0));
    for (let site = sites.address(0), end = site + SITE_BYTES * rows; site < end; site += SITE_BYTES, at += size) {
      v128.store(at, i8x16.swizzle(i32x4.sub(v128.load(site), lows), places));
    }
  } else {
    for (let row = 0; row < rows; row++) {
      for (let i = 0; i < i32(size); i++) {
        const word = wordPlaces[i] >> 2;
        store<u8>(at++, (sites[SITE_WORDS * row + word] - bounds[word]) >> (8 * (wordPlaces[i] & 3)));
      }
    }
  }
  return i32(at - packed.address(0));
}

function sharedTag(tag: u32, contextTags: Span<u32>, modificationTags: Span<u32>): u32 {
  const context = contextTags[(tag & CONTEXT_BITS) >> CONTEXT_SHIFT];
  return (tag & STRAND_BITS) | context | modificationTags[tag >> MODIFICATION_SHIFT];
}

/** The reverse. `contextTags` and `modificationTags` turn the piece's own codes into those that all files share. */
export function loadSites(
  packed: Span<u8>,
  rows: i32,
  contextTags: Span<u32>,
  modificationTags: Span<u32>,
  sites: Span<u32>,
): void {
  const bounds = changetype<Span<u32>>(packed);
  const size = listPlaces(bounds);
  let at = packed.address(0) + HEADER_BYTES;
  if (ASC_FEATURE_SIMD) {
    const lows = v128.load(bounds.address(0));
    const places = v128.load(packedPlaces.address(0));
    for (let site = sites.address(0), end = site + SITE_BYTES * rows; site < end; site += SITE_BYTES, at += size) {
      const words = i32x4.add(i8x16.swizzle(v128.load(at), places), lows);
      v128.store(site, words);
      store<u32>(site, inline.always(sharedTag(i32x4.extract_lane(words, 3), contextTags, modificationTags)), 4 * TAG);
    }
  } else {
    for (let row = 0, site = sites; row < rows; row++, site = site.from(SITE_WORDS)) {
      site.copy(bounds, SITE_WORDS);
      for (let i = 0; i < i32(size); i++) site[wordPlaces[i] >> 2] += u32(load<u8>(at++)) << (8 * (wordPlaces[i] & 3));
      site[TAG] = sharedTag(site[TAG], contextTags, modificationTags);
    }
  }
}
