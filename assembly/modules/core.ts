export * from "../classes/index";
export * from "../laws/index";
export { mark, release, reserve } from "../memory/arena";
export * from "../p-values/index";
export * from "../pi0/index";
export * from "../procedures/discrete/index";
export * from "../procedures/index";
export * from "../procedures/weighted/index";
export * from "../stored/index";
