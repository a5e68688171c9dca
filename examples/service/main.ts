// Start with `npm run service`. PORT chooses the port. docs/pool.md shows a request.
import { createPool } from "discrete-fdr/pool";
import { createApp } from "./app.js";

const app = createApp(createPool({ maxQueue: 64 }));
const address = await app.listen({ host: "127.0.0.1", port: Number(process.env.PORT ?? 8080) });
console.log(`Listening on ${address}`);
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => app.close());
