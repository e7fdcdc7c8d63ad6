import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

async function inWorker(binding) {
  const worker = new Worker(new URL(import.meta.url), { workerData: binding });
  // The worker never closes its client, and must end all the same.
  const [[answer]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
  return answer;
}

if (isMainThread) {
  const [crc, html] = await Promise.all([inWorker('zlib'), inWorker('md')]);
  console.log(`${crc} ${JSON.stringify(html)}`);
} else {
  const client = await (await import(`./bindings/${workerData}/index.js`)).launch();
  const answer =
    workerData === 'zlib' ? client.crc32(0, Buffer.from('123456789')) : client.Markdig.Markdown.ToHtml('# Hi');
  parentPort.postMessage(await answer);
}
