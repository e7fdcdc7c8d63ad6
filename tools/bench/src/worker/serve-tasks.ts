// A worker's program. A task that fails ends it, with the error on standard error.
import type { Contender, Host } from '../definitions/contenders.js';
import { Tasks } from './tasks.js';

const [contender, host] = process.argv.slice(2);
const tasks = new Tasks(contender as Contender, host as Host);

process.on('message', async ([task, args]: [keyof Tasks, unknown[]]) => {
  process.send?.({ result: await Reflect.apply(tasks[task], tasks, args) });
});
process.on('disconnect', async () => {
  await tasks.close();
  process.exit();
});
