import type { Operations, Worker } from "./worker.js";

/** Tasks given to a worker ahead of time, so that it never waits for its next. */
const TASKS_A_WORKER = 3;

/**
 * Deals tasks to the workers in turn, and gives the results in the order of the tasks. Only a few are under way at a
 * time. Failures come in order too: the same one is thrown on any number of workers. Task i always goes to the same
 * worker, so a later pass finds there what an earlier one left.
 */
export async function* inOrder<Ops extends Operations, Task, Result>(
  workers: Worker<Ops>[],
  tasks: AsyncIterable<Task> | Iterable<Task>,
  run: (worker: Worker<Ops>, task: Task, index: number) => Promise<Result>,
): AsyncGenerator<Result> {
  const pending: Promise<Result>[] = [];
  const enqueue = (result: Promise<Result>): void => {
    // Nobody awaits it if an earlier one fails.
    result.catch(() => {});
    pending.push(result);
  };
  const depth = workers.length > 1 ? TASKS_A_WORKER * workers.length : 1;
  let index = 0;
  let isReading = true;
  try {
    for await (const task of tasks) {
      isReading = false;
      enqueue(run(workers[index % workers.length], task, index++));
      if (pending.length >= depth) yield await (pending.shift() as Promise<Result>);
      isReading = true;
    }
  } catch (error) {
    if (!isReading) throw error;
    enqueue(Promise.reject(error));
  }
  for (const result of pending) yield await result;
}
