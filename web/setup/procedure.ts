import type { FdrOptions, MethodName } from "../../src/api/index.js";
import type { Options } from "../../src/core/check/option.js";
import { GUARANTEE_GROUPS } from "../../src/core/procedures/guarantees.js";
import { PROCEDURE_OPTIONS } from "../../src/core/procedures/options.js";
import { ERROR_RATES } from "../../src/core/procedures/procedure.js";
import { PROCEDURES, RECOMMENDED_FOR_COUNTS } from "../../src/core/procedures/table.js";
import { byId } from "../dom.js";
import {
  type Field,
  fieldsOf,
  givenOptions,
  menu,
  showFields,
  showWhatIsSet,
  type Values,
  valuesOf,
} from "./fields.js";

const TYPING_PAUSE = 150;
const LONG_PAUSE = 5000;
/** What the library's default comes to without null laws. */
const FIRST_FOR_P_VALUES: MethodName = "storey";
const COMMON_OPTIONS = ["alpha", "proportion"];

/** By error rate, and within one from the firmest guarantee to none. */
function methodMenu(recommended: MethodName): Field {
  const groups = Object.entries(ERROR_RATES).flatMap(([rate, { name }]) =>
    Object.entries(GUARANTEE_GROUPS).map(([group, heading]): [string, [string, string][]] => [
      `${name[0].toUpperCase()}${name.slice(1)}: ${heading.toLowerCase()}`,
      (Object.keys(PROCEDURES) as MethodName[])
        .filter((method) => PROCEDURES[method].controls === rate && PROCEDURES[method].guarantee.group === group)
        .filter((method) => !PROCEDURES[method].isForContests || method === recommended)
        .map((method) => [
          method,
          `${PROCEDURES[method].label}${method === recommended && method !== FIRST_FOR_P_VALUES ? " (recommended)" : ""}`,
        ]),
    ]),
  );
  return menu("method", "Method", Object.fromEntries(groups.filter(([, methods]) => methods.length > 0)), true);
}

/** The command gives one seed to the test and the procedure, so only a method that is both has a field for it. */
function optionsOf(method: MethodName): Options {
  const { options, controls, isForContests } = PROCEDURES[method];
  const used = Object.entries(PROCEDURE_OPTIONS).filter(
    ([name]) => (name !== "seed" || isForContests) && [...options, "tests"].includes(name),
  );
  return { alpha: { ...PROCEDURE_OPTIONS.alpha, label: `${controls} level α` }, ...Object.fromEntries(used) };
}

/** The form of the method and its level. */
export class ProcedureForm {
  private readonly form = byId<HTMLFormElement>("procedure");
  private suited: MethodName = RECOMMENDED_FOR_COUNTS;
  private isChosen = false;

  constructor(onChange: (pause?: number) => void) {
    const { form } = this;
    // A level of 0 is only the start of "0.01".
    const isUnfinished = (): boolean => /^0?[.,]0*$|^0$/.test(valuesOf(form).alpha);
    this.show({ method: RECOMMENDED_FOR_COUNTS, alpha: String(PROCEDURE_OPTIONS.alpha.fallback) });
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("input", ({ target }) => {
      if (target === byId("field-method")) {
        this.isChosen = true;
        this.show(valuesOf(form));
      }
      showWhatIsSet(byId("tuning-fields"));
      if (target instanceof HTMLSelectElement) onChange();
      else onChange(isUnfinished() ? LONG_PAUSE : TYPING_PAUSE);
    });
    form.addEventListener("change", () => isUnfinished() && onChange());
  }

  /** Takes the method that suits the data, unless the user has chosen one that can run on it. */
  suit(hasCounts: boolean, canRelabel: boolean): void {
    const suited = canRelabel ? "relabel" : hasCounts ? RECOMMENDED_FOR_COUNTS : FIRST_FOR_P_VALUES;
    if (suited === this.suited) return;
    this.suited = suited;
    const values = valuesOf(this.form);
    this.isChosen &&= !PROCEDURES[values.method as MethodName].isForContests;
    this.show({ ...values, ...(!this.isChosen && { method: suited }) });
  }

  /** For other data. The method and the level are in sight, and stay. */
  clearTuning(): void {
    const values = Object.entries(valuesOf(this.form));
    this.show(Object.fromEntries(values.filter(([name]) => name === "method" || COMMON_OPTIONS.includes(name))));
  }

  options(): FdrOptions {
    const values = valuesOf(this.form);
    const method = values.method as MethodName;
    return { method, ...givenOptions(optionsOf(method), values) };
  }

  private show(values: Values): void {
    const fields = fieldsOf(optionsOf(values.method as MethodName));
    const isCommon = ({ name }: Field): boolean => COMMON_OPTIONS.includes(name);
    const methods = methodMenu(this.suited);
    showFields(byId("procedure-fields"), [methods, ...fields.filter(isCommon)], values);
    showFields(
      byId("tuning-fields"),
      fields.filter((field) => !isCommon(field)),
      values,
    );
  }
}
