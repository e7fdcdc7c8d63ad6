import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { bindFixture, isRunning, root, until } from '../../harness/index.js';
import { onWindows } from '../../harness/windows.js';

let binding: object;
beforeAll(async () => {
  binding = await bindFixture('desk', { project: 'test/windows/fixtures/Desk' });
});
const launch = (options = {}) => binding.launch({ ...onWindows, ...options });

/** Starts Node, and gives the process with the first line of its output that matches. */
async function startNode(args: string[], pattern: RegExp, env = {}) {
  const child = spawn(process.execPath, args, {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  onTestFinished(() => void child.kill());
  for await (const line of createInterface(child.stdout)) {
    const found = pattern.exec(line);
    if (found) return { child, found: found[0] };
  }
  throw new Error(`node ${args.join(' ')} ended without printing ${pattern}`);
}

test('the library runs on Windows, in a multi-threaded apartment, and cannot read the token', async () => {
  await using client = await launch();
  const { Desk } = client;
  expect([await Desk.IsWindows, await Desk.Apartment(), await Desk.Variable('OUTRIGGER_TOKEN')]).toEqual([
    true,
    'mta',
    null,
  ]);
});

test("apartment 'sta' is single-threaded, and dispatches messages on the library thread between calls", async () => {
  await using client = await launch({ apartment: 'sta' });
  expect(await client.Desk.Apartment()).toBe('sta');
  const thread = await client.Desk.ThreadId;
  await using rings = await client.Desk.Rang.subscribe();
  await client.Desk.RingSoon();
  expect((await rings[Symbol.asyncIterator]().next()).value).toEqual([thread]);
});

test('a host that exits rejects its call, and is replaced', async () => {
  await using client = await launch();
  await expect(client.Desk.Exit(3)).rejects.toMatchObject({ code: 'crashed', exitCode: 3, member: 'Desk.Exit' });
  expect(await client.Desk.IsWindows).toBe(true);
});

test('a host that is stuck past its deadline is killed, and replaced', async () => {
  await using client = await launch({ killAfterMs: 50 });
  const pid = client.$pid;
  await expect(client.$with({ timeoutMs: 500 }).Desk.Hang()).rejects.toMatchObject({ code: 'timeout' });
  await until(() => !isRunning(pid));
  expect(await client.Desk.IsWindows).toBe(true);
});

test('the host exits when its parent is killed', async () => {
  const script = `
    import { launch } from ${JSON.stringify(pathToFileURL(join(binding.directory, 'index.js')).href)};
    const client = await launch(${JSON.stringify(onWindows)});
    console.log(String(client.$pid));
    await client.Desk.Hang();`;
  const { child, found } = await startNode(['--input-type=module', '-e', script], /^\d+$/);
  expect(isRunning(Number(found))).toBe(true);
  child.kill('SIGKILL');
  await until(() => !isRunning(Number(found)));
});

test('`outrigger serve` runs it on TCP, for clients that have the token', async () => {
  const wrapper = onWindows.command ? ['--command', ...onWindows.command] : [];
  const args = [
    join(root, 'tools/cli/bin/outrigger.js'),
    'serve',
    binding.directory,
    '--listen',
    '127.0.0.1:0',
    ...wrapper,
  ];
  const token = 'the-token-of-this-test';
  const { child, found: address } = await startNode(args, /127\.0\.0\.1:\d+/, { OUTRIGGER_TOKEN: token });
  {
    await using client = await binding.connect(address, { token });
    expect(await client.Desk.IsWindows).toBe(true);
  }
  await expect(binding.connect(address, { token: 'another' })).rejects.toMatchObject({ code: 'unauthenticated' });
  child.kill();
  await once(child, 'exit');
});
