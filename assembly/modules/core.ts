export { mark, release, reserve } from "../memory/arena";
