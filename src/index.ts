export { DiscreteFdrError, type Warning } from "./errors.js";
