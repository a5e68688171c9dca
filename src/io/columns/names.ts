/** A column's name without case or punctuation: `P-Value` and `p_value` are both `pvalue`. */
export const simplify = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");

const ROW_LABEL =
  /^(id|name|rownames?|snp|rsid|marker(name)?|(gene|feature|transcript|variant|probe|target|row)s?(id|name|symbol)?)$/;
const CHROMOSOME = /^(chr|chrom|chromosome|contig|seqnames?)$/;
const POSITION = /^(pos|position|bp|base|basepairlocation|genpos|start|chromstart)$/;

export const isRowLabelName = (name: string): boolean => ROW_LABEL.test(simplify(name));
export const isChromosomeName = (name: string): boolean => CHROMOSOME.test(simplify(name));
export const isPositionName = (name: string): boolean => POSITION.test(simplify(name));

/** Names under which whole numbers are not counts. */
export function isAnnotationName(name: string): boolean {
  return (
    isRowLabelName(name) ||
    isChromosomeName(name) ||
    isPositionName(name) ||
    /^(end|chromend|length|index|row)$/.test(simplify(name))
  );
}
