// Node delivers a port's messages back to back for as long as more keep coming. A job that copies rows after each one
// would hold the event loop until it ends, so all such work queues here.
let latest: Promise<unknown> = Promise.resolve();

/** Not a timer: those are slow, and a browser throttles them in a hidden tab. */
function nextTurn(): Promise<unknown> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") {
      setImmediate(resolve);
    } else {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = (): void => resolve(port1.close());
      port2.postMessage(null);
    }
  });
}

/** Resolves in a turn of the event loop that no other caller shares. */
export function ownTurn(): Promise<unknown> {
  latest = latest.then(nextTurn);
  return latest;
}

/** Gives each item in a turn of its own. */
export async function* inOwnTurns<T>(items: Iterable<T> | AsyncIterable<T>): AsyncGenerator<T> {
  for await (const item of items) {
    await ownTurn();
    yield item;
  }
}
