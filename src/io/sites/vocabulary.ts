// A site's tag holds the codes of its strand, context and modification, as assembly/sites/site.ts lays them out.
import { DiscreteFdrError } from "../../core/errors.js";

export const STRANDS = [".", "+", "-"];
const CONTEXT_UNIT = 2 ** 2;
const MODIFICATION_UNIT = 2 ** 10;

/** The texts behind the codes. Code 0 means that the file does not say. */
export interface Vocabulary {
  contexts: string[];
  modifications: string[];
}

export const emptyVocabulary = (): Vocabulary => ({ contexts: ["."], modifications: ["."] });

export const contextName = (text: string): string => text.trim().toUpperCase().replace("CPG", "CG");

function codeOf(texts: string[], text: string, kind: string): number {
  const code = texts.indexOf(text || ".");
  if (code >= 0) return code;
  if (texts.length > 255)
    throw new DiscreteFdrError("limit-exceeded", `The files have more than 255 ${kind}. Is ‹--format› right?`);
  return texts.push(text) - 1;
}

/** A new text is added to the vocabulary. */
export const contextTag = ({ contexts }: Vocabulary, text: string): number =>
  codeOf(contexts, contextName(text), "contexts") * CONTEXT_UNIT;

export const modificationTag = ({ modifications }: Vocabulary, text: string): number =>
  codeOf(modifications, text, "modification codes") * MODIFICATION_UNIT;

/** Codes follow the order of their texts, which every shard shares. */
export function unitedVocabulary(parts: Iterable<Vocabulary>): Vocabulary {
  const all = emptyVocabulary();
  for (const part of parts) tagsIn(all, part);
  const inOrder = ([none, ...texts]: string[]): string[] => [none, ...texts.sort()];
  return { contexts: inOrder(all.contexts), modifications: inOrder(all.modifications) };
}

/** The tags in `whole` of each context and each modification of `part`. */
export const tagsIn = (whole: Vocabulary, part: Vocabulary): [Uint32Array, Uint32Array] => [
  Uint32Array.from(part.contexts, (text) => contextTag(whole, text)),
  Uint32Array.from(part.modifications, (text) => modificationTag(whole, text)),
];

/** The codes of the SAM specification, for the names that some tools write. */
export const MODIFICATION_CODES = /* @__PURE__ */ new Map(
  Object.entries({
    "5mC": "m",
    "5hmC": "h",
    "5fC": "f",
    "5caC": "c",
    "5hmU": "g",
    "5fU": "e",
    "5caU": "b",
    "6mA": "a",
    "5oxoG": "o",
    Xao: "n",
    modA: "A",
    modC: "C",
    modG: "G",
    modT: "T",
    modU: "U",
    modN: "N",
  }),
);

/** The context of the bases from a cytosine on. */
export function contextOfBases(bases: string): string {
  if (bases[1] === "G") return "CG";
  if (/^CH[GH]$/.test(bases)) return bases;
  return /^C[ACT][ACGT]/.test(bases) ? (bases[2] === "G" ? "CHG" : "CHH") : "CNN";
}

/** Of five bases of the forward strand: those from the middle one on, on the strand where that is a cytosine. */
export function basesFromCentre(five: string): string {
  const bases = five.toUpperCase();
  return bases[2] === "G" ? [2, 1, 0].map((at) => "TGCA"["ACGT".indexOf(bases[at])] ?? "N").join("") : bases.slice(2);
}
