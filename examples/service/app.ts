import { DiscreteFdrError } from "discrete-fdr";
import type { AnalysisRequest, Pool } from "discrete-fdr/pool";
import Fastify, { type FastifyInstance } from "fastify";

/** JSON is parsed on the event loop, so this also bounds how long one request can hold it. */
const BODY_BYTES = 2 * 2 ** 20;
/** A few rows of huge counts can take minutes, and would hold a thread all that time. */
const JOB_MILLISECONDS = 30_000;

const STATUS_OF_CODE: Record<string, number> = { "queue-full": 503, "pool-closed": 503, "worker-failed": 500 };

/** JSON has no typed arrays. NaN, for a missing row, becomes null. */
const toJson = (result: object): object =>
  Object.fromEntries(
    Object.entries(result).map(([name, value]) => [
      name,
      ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value,
    ]),
  );

export function createApp(pool: Pool): FastifyInstance {
  const app = Fastify({ bodyLimit: BODY_BYTES, forceCloseConnections: true });

  app.get("/health", () => ({ residentBytes: process.memoryUsage.rss() }));

  app.post("/analyze", async (request, reply) => {
    const job = new AbortController();
    const timer = setTimeout(() => job.abort(), JOB_MILLISECONDS);
    reply.raw.once("close", () => job.abort());
    try {
      return toJson(await pool.analyze(request.body as AnalysisRequest, { signal: job.signal }));
    } catch (error) {
      if (error instanceof DiscreteFdrError) {
        const { code, message, column, row } = error;
        return reply.code(STATUS_OF_CODE[code] ?? 400).send({ code, message, column, row });
      }
      if (!job.signal.aborted) throw error;
      return reply.code(504).send({ code: "timeout", message: `The job took more than ${JOB_MILLISECONDS / 1000} s.` });
    } finally {
      clearTimeout(timer);
    }
  });

  app.addHook("onClose", () => pool.close());
  return app;
}
