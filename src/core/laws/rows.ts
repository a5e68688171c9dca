import { checkColumn, commonLength, isColumn, type Values } from "../check/columns.js";
import { show } from "../check/options.js";
import { DiscreteFdrError } from "../errors.js";
import { core } from "../wasm/generated/core.js";
import type { Region } from "../wasm/workspace.js";
import type { Input, Law, Shape } from "./law.js";
import type { Core, Nulls } from "./nulls.js";
import { type LawName, lawOf } from "./table.js";

/** A row id holds a class id and two more bits. */
const MOST_ROWS = 2 ** 29;

/** The input of a test, with its columns in the kernels' order. The values themselves are checked by the kernels. */
export interface Rows {
  length: number;
  columns: [name: string, values: number | Values][];
  /** It gives the leading columns, which have no values here. */
  computed?: ComputedColumns;
}

/** A test's input that kernels compute a block at a time, in the memory that counts its classes. */
export class ComputedColumns {
  constructor(
    readonly length: number,
    readonly shape: Shape,
    /** Gives so many rows of every column, `stride` apart. They last for the workspace's current scope. */
    readonly compute: (
      workspace: Core,
      start: number,
      rows: number,
    ) => { values: Region<Float64Array>; stride: number },
  ) {}

  /** The leading columns in full, as copies. */
  toArrays(width: number): Float64Array[] {
    return core.run((workspace) => {
      const { values, stride } = this.compute(workspace, 0, this.length);
      return Array.from({ length: width }, (_, j) =>
        values
          .from(j * stride)
          .view(this.length)
          .slice(),
      );
    });
  }
}

type Fields = Record<string, unknown>;

export function checkData(data: unknown, names: readonly string[], subject = "The input"): Fields {
  if (typeof data === "object" && data !== null && !isColumn(data)) return data as Fields;
  const message = `${subject} must be an object with the columns ${names.join(", ")}, but is ${show(data)}.`;
  throw new DiscreteFdrError("invalid-column", message);
}

export function checkRowCount(rows: number): number {
  if (rows <= MOST_ROWS) return rows;
  throw new DiscreteFdrError(
    "limit-exceeded",
    `One call takes up to 2^29 rows, not ${rows}. Use createTally for more.`,
  );
}

function checkParameter(name: string, value: unknown, code: string): number | Values {
  if (isColumn(value)) return checkColumn(name, value);
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  if (typeof value === "bigint") return Number(value);
  throw new DiscreteFdrError(code, `${name} must be a number or a column, but is ${show(value)}.`, {
    column: name,
    value,
  });
}

function checkList(name: string, { fields }: Input, value: unknown): unknown[] {
  const isOneColumn = isColumn(value) && (!Array.isArray(value) || typeof value[0] === "number");
  if (Array.isArray(value) && value.length > 0 && !isOneColumn) return value;
  const items = fields ? `objects with the columns ${fields.join(", ")}` : "columns, one a sample";
  const found = isOneColumn ? "a single column" : Array.isArray(value) ? "empty" : show(value);
  throw new DiscreteFdrError("invalid-column", `${name} must be a list of ${items}, but is ${found}.`, {
    column: name,
  });
}

/** The length of each list, which is checked before any of its items. */
function checkShape({ title, columns, listLimit }: Law, given: Fields): Shape {
  if (!listLimit) return [];
  const lists = Object.keys(columns).filter((name) => columns[name].kind === "list");
  const lengthOf = (name: string): number => (Array.isArray(given[name]) ? given[name].length : 0);
  const shape = given instanceof ComputedColumns ? given.shape : lists.map(lengthOf);
  const total = shape.reduce((sum, length) => sum + length, 0);
  if (total <= listLimit.most) return shape;
  const message = `${title}: the limit is ${listLimit.most} ${listLimit.items}, but there are ${total}.`;
  throw new DiscreteFdrError("limit-exceeded", message, { value: total });
}

function columnsOfItem(name: string, { fields }: Input, item: unknown): Rows["columns"] {
  if (!fields) return [[name, checkColumn(name, item)]];
  const given = checkData(item, fields, name);
  return fields.map((field) => [`${name}.${field}`, checkColumn(`${name}.${field}`, given[field])]);
}

/** Lists become ordinary columns, with names such as `first[2]` and `strata[0].a`. */
function checkColumns(law: Law, given: Fields): Rows["columns"] {
  const columns: Rows["columns"] = [];
  for (const name in law.columns) {
    const input = law.columns[name];
    if (input.kind === "column") columns.push([name, checkColumn(name, given[name])]);
    else if (input.kind === "parameter") columns.push([name, checkParameter(name, given[name], "invalid-parameter")]);
    else {
      const items = checkList(name, input, given[name]);
      for (let i = 0; i < items.length; i++) columns.push(...columnsOfItem(`${name}[${i}]`, input, items[i]));
    }
  }
  return columns;
}

/**
 * A column named as an option that takes one could be meant as that option, or hold the caller's estimates, which as a
 * null would make every p-value 1. Neither guess is safe, so the options must name the same column.
 */
export function refuseAmbiguousColumn(data: unknown, name: string, option: unknown): void {
  const value = (data as Fields | null)?.[name];
  if (!isColumn(value) || value === option) return;
  const message = `The input has a column ${name}, which is also the name of an option. Pass it among the options to use it, or else leave it out.`;
  throw new DiscreteFdrError("invalid-option", message, { column: name });
}

/** One number among the columns can only be meant as the option. */
function rowOptionValue(name: string, given: Fields, options: Fields): unknown {
  const [inData, asOption] = [given[name], options[name]];
  if (inData === undefined || inData === asOption) return asOption;
  refuseAmbiguousColumn(given, name, asOption);
  if (asOption === undefined) return inData;
  const message = `Option ${name} is ${show(inData)} among the columns, but ${show(asOption)} in the options of the test or tally.`;
  throw new DiscreteFdrError("invalid-option", message, { value: inData });
}

export function checkRows(test: LawName, data: unknown, options: object): Rows & { shape: Shape } {
  const law = lawOf(test);
  const given = checkData(data, Object.keys(law.columns));
  const computed = data instanceof ComputedColumns ? data : undefined;
  const shape = checkShape(law, given);
  const columns: Rows["columns"] = computed
    ? storedNames({ test, shape }).map((name) => [name, { length: computed.length }])
    : checkColumns(law, given);
  if (law.rowOption) {
    const name = law.rowOption;
    const value = rowOptionValue(name, given, options as Fields);
    const filled = value === undefined ? law.options[name].fallback : value;
    columns.push([name, checkParameter(name, filled, "invalid-option")]);
  }
  const byRow = columns.filter(([, values]) => typeof values !== "number") as [string, Values][];
  return { length: checkRowCount(commonLength(byRow)), columns, shape, computed };
}

/** The names that `checkRows` gives to the columns, the row option aside. */
function storedNames({ test, shape }: Pick<Nulls, "test" | "shape">): string[] {
  const lengths = [...shape];
  return Object.entries(lawOf(test).columns).flatMap(([name, { kind, fields }]) => {
    if (kind !== "list") return [name];
    const items = Array.from({ length: lengths.shift() ?? 0 }, (_, i) => `${name}[${i}]`);
    return fields ? items.flatMap((item) => fields.map((field) => `${item}.${field}`)) : items;
  });
}

/** Files hold every column but the row option, which is the same for all rows and stands in the header. */
export const storedWidth = (nulls: Nulls): number => storedNames(nulls).length;

/** The columns that the kernel reads. */
export const columnCount = (nulls: Nulls): number => storedWidth(nulls) + (lawOf(nulls.test).rowOption ? 1 : 0);

/** The rows whose columns a file holds. */
export function storedRows(nulls: Nulls, options: object, stored: Float64Array[]): Rows {
  const { rowOption } = lawOf(nulls.test);
  const columns: Rows["columns"] = storedNames(nulls).map((name, i) => [name, stored[i]]);
  if (rowOption) columns.push([rowOption, (options as Record<string, number>)[rowOption]]);
  return { length: stored[0]?.length ?? 0, columns };
}
