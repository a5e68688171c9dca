import type { FdrOptions, MethodName } from "../../src/api/index.js";
import type { Options } from "../../src/core/check/option.js";
import { GUARANTEE_GROUPS } from "../../src/core/procedures/guarantees.js";
import { PROCEDURE_OPTIONS } from "../../src/core/procedures/options.js";
import { ERROR_RATES } from "../../src/core/procedures/procedure.js";
import { methodsFor, PROCEDURES, RECOMMENDED_FOR_COUNTS } from "../../src/core/procedures/table.js";
import { byId } from "../dom.js";
import { checkNumbers, type Field, fieldsOf, givenOptions, menu, showFields, type Values, valuesOf } from "./fields.js";

const TYPING_PAUSE = 150;
const LONG_PAUSE = 5000;
/** What the library's default comes to without null laws. */
const FIRST_FOR_P_VALUES: MethodName = "storey";
const COMMON_OPTIONS = ["alpha", "proportion"];

/** By error rate, and within one from the firmest guarantee to none. */
function methodMenu(recommended: MethodName | undefined): Field {
  const groups = Object.entries(ERROR_RATES).flatMap(([rate, { name }]) =>
    Object.entries(GUARANTEE_GROUPS).map(([group, heading]): [string, [string, string][]] => [
      `${name[0].toUpperCase()}${name.slice(1)}: ${heading.toLowerCase()}`,
      methodsFor(rate as keyof typeof ERROR_RATES)
        .filter((method) => PROCEDURES[method].guarantee.group === group)
        .map((method) => [method, `${PROCEDURES[method].label}${method === recommended ? " (recommended)" : ""}`]),
    ]),
  );
  return menu("method", "Method", Object.fromEntries(groups.filter(([, methods]) => methods.length > 0)), true);
}

/** The command gives one seed to the test and the procedure, so the page leaves both at the default. */
function optionsOf(method: MethodName): Options {
  const { options, controls } = PROCEDURES[method];
  const used = Object.entries(PROCEDURE_OPTIONS).filter(
    ([name]) => name !== "seed" && [...options, "tests"].includes(name),
  );
  return { alpha: { ...PROCEDURE_OPTIONS.alpha, label: `${controls} level α` }, ...Object.fromEntries(used) };
}

/** The form of the method and its level. */
export class ProcedureForm {
  private readonly form = byId<HTMLFormElement>("procedure");
  private hasCounts = true;
  private isChosen = false;

  constructor(onChange: (pause?: number) => void) {
    const { form } = this;
    // A level of 0 is only the start of "0.01".
    const isUnfinished = (): boolean => valuesOf(form).alpha !== "" && Number(valuesOf(form).alpha) === 0;
    this.show({ method: RECOMMENDED_FOR_COUNTS, alpha: String(PROCEDURE_OPTIONS.alpha.fallback) });
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("input", ({ target }) => {
      if (target === byId("field-method")) {
        this.isChosen = true;
        this.show(valuesOf(form));
      }
      if (target instanceof HTMLSelectElement) onChange();
      else onChange(isUnfinished() ? LONG_PAUSE : TYPING_PAUSE);
    });
    form.addEventListener("change", () => isUnfinished() && onChange());
  }

  /** Starts with the method that suits the data, unless the user has chosen one. */
  suit(hasCounts: boolean): void {
    this.hasCounts = hasCounts;
    const method = hasCounts ? RECOMMENDED_FOR_COUNTS : FIRST_FOR_P_VALUES;
    this.show({ ...valuesOf(this.form), ...(!this.isChosen && { method }) });
  }

  options(): FdrOptions {
    checkNumbers(this.form);
    const values = valuesOf(this.form);
    const method = values.method as MethodName;
    return { method, ...givenOptions(optionsOf(method), values) };
  }

  private show(values: Values): void {
    const fields = fieldsOf(optionsOf(values.method as MethodName));
    const isCommon = ({ name }: Field): boolean => COMMON_OPTIONS.includes(name);
    const methods = methodMenu(this.hasCounts ? RECOMMENDED_FOR_COUNTS : undefined);
    showFields(byId("procedure-fields"), [methods, ...fields.filter(isCommon)], values);
    showFields(
      byId("tuning-fields"),
      fields.filter((field) => !isCommon(field)),
      values,
    );
  }
}
