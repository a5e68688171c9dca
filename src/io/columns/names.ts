/** A column's name without case or punctuation: `P-Value` and `p_value` are both `pvalue`. */
export const simplify = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** The words of a name, in lower case and without numbers: `numCs_total1` has `num`, `cs` and `total`. */
export const wordsOf = (name: string): string[] =>
  name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .match(/[a-z]+/g) ?? [];

/** A test of whether a name has one of some words, which are given with spaces between. */
export function hasWordOf(words: string): (name: string) => boolean {
  const known = new Set(words.split(" "));
  return (name) => wordsOf(name).some((word) => known.has(word));
}

const ROW_LABEL =
  /^(id|name|rownames?|snp|rsid|symbol|marker(name)?|(entrez|ensembl|ncbi)(gene)?(id)?|(gene|otu|asv|taxon|locus|peak|feature|transcript|variant|probe|target|row|mirna|sgrna)s?(id|name|symbol)?)$/;
const CHROMOSOME = /^(chr|chrom|chromosome|contig|seqnames?)$/;
const POSITION = /^(pos|position|bp|base|basepairlocation|genpos|ps|start|chromstart)$/;

export const isRowLabelName = (name: string): boolean => ROW_LABEL.test(simplify(name));
export const isChromosomeName = (name: string): boolean => CHROMOSOME.test(simplify(name));
export const isPositionName = (name: string): boolean => POSITION.test(simplify(name));

export const isIdentifierName = (name: string): boolean =>
  isRowLabelName(name) || (/^(id|entrez|entrezid|geneid|taxid)$/.test(wordsOf(name).at(-1) ?? "") && !/\d$/.test(name));

/** What pandas, R and their readers call the row numbers that they write. */
export const isIndexName = (name: string): boolean =>
  /^(column_1|__index_level_\d+__|Unnamed: ?\d+(\.\d+)?|\.{3}1|level_0|index|idx|row|row_?n(r|um|umber)|rn)$/i.test(
    name,
  );

/** Names under which whole numbers are not counts. */
export function isAnnotationName(name: string): boolean {
  return (
    isIdentifierName(name) ||
    isChromosomeName(name) ||
    isPositionName(name) ||
    /^(stop|chromend|width|gccontent|(gene|tx|transcript|exon|eff|effective)?(start|end|len|length))$/.test(
      simplify(name),
    )
  );
}

/** Names of a count that includes another: `coverage1`, `DP`, `total_reads`, `n2`. */
export const isTotalName = (name: string): boolean =>
  /^(n[a-b\d]?|an|reads?n|size\d?|total\w*)$/.test(simplify(name)) || hasTotalWord(name);

const hasTotalWord = hasWordOf("total totals tot coverage cov depth dp trials attempts denominator");

const hasFaintTotalWord = hasWordOf("n an reads sum all size");

function claimToTotal(name: string): number {
  return /total/i.test(name) ? 3 : isTotalName(name) ? 2 : Number(hasFaintTotalWord(name));
}

/** Whether the names say that one column includes another: `DP` and `alt`, `total_depth` and `alt_depth`. */
export function includesByName(total: string, count: string): boolean {
  const own = wordsOf(total).filter((word) => !wordsOf(count).includes(word));
  if (claimToTotal(total) === 0 || own.some(isOutcomeName)) return false;
  return (
    claimToTotal(total) > claimToTotal(count) || (own.length === 0 && wordsOf(count).length > wordsOf(total).length)
  );
}

/** Names of one outcome out of two, which the cells of a 2×2 table have and samples do not. */
export const isOutcomeName = hasWordOf(
  "m u meth unmeth methylated unmethylated unmodified cs ts ref alt yes no not non without other rest success successes failure failures fail events nonevents exposed unexposed carriers noncarriers minor major",
);
