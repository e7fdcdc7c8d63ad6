import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { closing, shortDirectory, startServer } from '../deploy/start-server.js';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { residentBytes, runNode, scratchDirectory, until } from '../harness/index.js';

const MIB = 2 ** 20;

/** How many regions a process has mapped, and how many of their files it has open. */
const mappings = (pid) => readFileSync(`/proc/${pid}/maps`, 'utf8').match(/outrigger-\w+\.memory/g)?.length ?? 0;
const descriptors = (pid) => readdirSync(`/proc/${pid}/fd`).length;

/** How often a process's threads have been switched out, which a thread that only sleeps never is. */
function switches(pid: number, name: RegExp) {
  const statuses = readdirSync(`/proc/${pid}/task`).map((id) => readFileSync(`/proc/${pid}/task/${id}/status`, 'utf8'));
  const chosen = statuses.filter((status) => name.test(/Name:\t(.*)/.exec(status)[1]));
  expect(chosen).not.toEqual([]);
  return chosen.map((status) => status.match(/^State:.*|ctxt_switches:\t\d+/gm).join()).join();
}

describe.each(hosts)('shared memory with the $name host', (host) => {
  const binding = useBinding(host);

  /** Serves the library from a folder of its own, and finds the host's process. */
  async function serve(flags: string[] = []) {
    const folder = shortDirectory();
    const server = await startServer('serve', binding, ['--listen', `unix:${folder}/host.sock`, ...flags]);
    await using probe = await binding.connect(server.address, { sharedMemory: false });
    return { ...server, folder, pid: probe.$pid };
  }

  test('is left out with sharedMemory: false', async () => {
    await using client = await binding.launch({ sharedMemory: false });
    expect(await host.api(client).Add(1, 2)).toBe(3);
    expect(mappings(client.$pid)).toBe(0);
  });

  test('is used by each client of a served host, with no name in the folder, and ends with it', async () => {
    const { address, folder, pid } = await serve();
    const own = mappings('self');
    const clients = await Promise.all([1, 2, 3].map(() => closing(binding.connect(address))));
    const sums = clients.map((client, n) => Promise.all(Array.from({ length: 500 }, () => host.api(client).Add(n, 1))));
    expect((await Promise.all(sums)).map((all) => [...new Set(all)])).toEqual([[1], [2], [3]]);
    expect([mappings(pid), mappings('self') - own, readdirSync(folder)]).toEqual([3, 3, ['host.sock']]);
    await Promise.all(clients.map((client) => client.$close()));
    expect(mappings('self')).toBe(own);
    await until(() => mappings(pid) === 0);
  });

  test('can be switched off in a served host', async () => {
    const { address, pid } = await serve(['--shared-memory', 'off']);
    expect(await host.api(await closing(binding.connect(address))).Add(1, 2)).toBe(3);
    expect(mappings(pid)).toBe(0);
  });

  test('falls back to gRPC if the host looks in another folder', async () => {
    const { address, folder, pid } = await serve(['--shared-memory', shortDirectory()]);
    expect(await host.api(await closing(binding.connect(address))).Add(1, 2)).toBe(3);
    expect([mappings(pid), readdirSync(folder)]).toEqual([0, ['host.sock']]);
  });

  test('leaves nothing in a served host whose client is killed', async () => {
    const { address, folder, pid } = await serve();
    const file = join(scratchDirectory(), 'main.mjs');
    const source = `
      import { connect } from ${JSON.stringify(pathToFileURL(join(binding.directory, 'index.js')).href)};
      const api = (${host.api})(await connect(${JSON.stringify(address)}));
      console.log('attached');
      for (const end = Date.now() + 60_000; Date.now() < end; ) await api.SumBytes(await api.MakeBytes(3e6));`;
    writeFileSync(file, source);
    const child = spawn(process.execPath, [file], { stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => void child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    expect(mappings(pid)).toBe(1);
    await sleep(100);
    child.kill('SIGKILL');
    await until(() => mappings(pid) === 0);
    expect(readdirSync(folder)).toEqual(['host.sock']);
    expect(await host.api(await closing(binding.connect(address))).Add(1, 2)).toBe(3);
  });

  test('leaves nothing in a client whose hosts are killed', async () => {
    await using client = await binding.launch();
    const before = [mappings('self'), descriptors('self')];
    for (let kill = 0; kill < 3; kill++) {
      process.kill(client.$pid, 'SIGKILL');
      await expect(host.api(client).WaitForInterrupt()).rejects.toMatchObject({ code: 'crashed' });
      await host.api(client).Add(1, 2);
    }
    await until(() => mappings('self') <= before[0] && descriptors('self') <= before[1]);
  });

  test('lets the library thread sleep when there are no calls', async () => {
    await using client = await binding.launch();
    for (let n = 0; n < 2000; n++) await host.api(client).Add(n, 1);
    await until(async () => {
      const before = switches(client.$pid, /^library$/);
      await sleep(500);
      return before.includes('sleeping') && switches(client.$pid, /^library$/) === before;
    });
  });

  test('lets timers run during a tight loop of awaited calls', async () => {
    await using client = await binding.launch();
    let fired = 0;
    const timer = setInterval(() => fired++, 1);
    onTestFinished(() => clearInterval(timer));
    // A loop that starved the timer would use up all its calls. How soon the timer runs is for the benchmark.
    for (let n = 0; n < 500_000 && fired < 200; n++) await host.api(client).Add(n, 1);
    expect(fired).toBeGreaterThanOrEqual(200);
  });

  test("forwards what the library prints before the call's promise resolves", async () => {
    const file = join(scratchDirectory(), 'main.mjs');
    const body = `for (let n = 0; n < 2000; n++) { await api.Say('library'); console.error('program'); }`;
    writeFileSync(file, binding.script(body));
    expect((await runNode([file])).stderr).toBe('library\nprogram\n'.repeat(2000));
  });

  test('gives back the memory of a large value when idle', async () => {
    await using client = await binding.launch();
    const api = host.api(client);
    await api.SumBytes(await api.MakeBytes(MIB));
    const before = residentBytes(client.$pid);
    for (let round = 0; round < 3; round++) await api.SumBytes((await api.MakeBytes(128 * MIB)).fill(1));
    expect(residentBytes(client.$pid, 'peak')).toBeGreaterThan(before + 100 * MIB);
    await until(() => residentBytes(client.$pid) < before + 32 * MIB);
  });
});
