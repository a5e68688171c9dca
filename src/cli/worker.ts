// The entry point of the command's threads.
import { parentPort } from "node:worker_threads";
import { fileOperations } from "../pipeline/worker/operations.js";
import { shareAddressSpace } from "../threads/node-address-space.js";
import { type Port, serveOperations } from "../threads/serve.js";
import { HELPERS } from "./worker-helpers.js";

shareAddressSpace();
serveOperations(parentPort as unknown as Port, fileOperations(HELPERS));
