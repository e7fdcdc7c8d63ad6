import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { isRunning, runNode, scratchDirectory, until } from '../harness/index.js';

describe.each(hosts)('a program with a $name host', (host) => {
  const binding = useBinding(host);

  /** Writes a program that first prints its host's process id. It gets a temporary folder of its own. */
  function program(body: string, options = {}) {
    const file = join(scratchDirectory(), 'main.mjs');
    writeFileSync(file, binding.script(`console.log('pid', client.$pid);${body}`, options));
    const temporary = mkdtempSync(join(tmpdir(), 'parent-'));
    onTestFinished(() => rmSync(temporary, { recursive: true, force: true }));
    const expectNothingLeft = async (stdout: string, withinMs?: number) => {
      const pid = Number(/pid (\d+)/.exec(stdout)[1]);
      await until(() => !isRunning(pid), withinMs);
      expect(readdirSync(temporary)).toEqual([]);
    };
    return { file, env: { ...process.env, TMPDIR: temporary, TEMP: temporary }, expectNothingLeft };
  }

  async function runToEnd(body: string, options = {}) {
    const { file, env, expectNothingLeft } = program(body, options);
    const result = await runNode([file], { env, timeout: 60_000 });
    await expectNothingLeft(result.stdout);
    return result;
  }

  test('exits though it forgot to close, and its objects are still released', async () => {
    const log = join(scratchDirectory(), 'destroyed.txt');
    const body = `await api.LogDestructionTo(${JSON.stringify(host.path(log))}); globalThis.kept = await newCounter(7);`;
    expect(await runToEnd(body)).toMatchObject({ code: 0, stderr: '' });
    expect(readFileSync(log, 'utf8')).toBe('7\n');
  });

  test('stays alive for a call that it did not await, and for an open subscription', async () => {
    const { stdout } = await runToEnd(`
      api.Pause(200).then(async () => {
        const ticks = await api.Ticked.subscribe();
        setTimeout(() => api.Raise(1), 200).unref();
        for await (const tick of ticks) break;
        console.log('heard');
      });`);
    expect(stdout).toContain('heard');
  });

  test.each(['', 'process.exit(0);'])('exits cleanly while a detached thread keeps firing %s', async (ending) => {
    const body = `
      await new Promise((resolve) => {
        const alive = setInterval(() => {}, 1000);
        api.FireForEver((n) => void (n === 20 && resolve(clearInterval(alive))));
      });${ending}`;
    expect(await runToEnd(body)).toMatchObject({ code: 0, stderr: '' });
  });

  test.each([
    ['its host is killed', "process.kill(client.$pid, 'SIGKILL');", 'crashed'],
    ['it closes the client', 'void client.$close();', 'disposed'],
  ])('exits though a callback never settles, once %s', async (_, ending, code) => {
    const body = `
      const outcome = await api.CallWithTen(() => new Promise(() => setImmediate(() => { ${ending} }))).catch((e) => e);
      await client.$close();
      console.log(outcome.code);`;
    expect(await runToEnd(body)).toMatchObject({ code: 0, stdout: expect.stringContaining(code) });
  });

  test('leaves nothing behind when it throws', async () => {
    expect((await runToEnd("throw new Error('boom');")).code).toBe(1);
  });

  test('takes its host along within 2 s when it is killed, even in an endless call', async () => {
    const { file, env, expectNothingLeft } = program('await api.Spin();');
    const child = spawn(process.execPath, [file], { env, stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => void child.kill('SIGKILL'));
    let stdout = '';
    child.stdout.on('data', (text) => {
      stdout += text;
    });
    await until(() => stdout.includes('spinning'));
    child.kill('SIGKILL');
    await once(child, 'exit');
    await expectNothingLeft(stdout, 2000);
  });

  test('shows what the library prints while it loads, even with no line feed', async () => {
    const greeting = 'Vendor SDK \u001e{"ready":"nowhere"} (c) 1998';
    const { stdout, code } = await runToEnd('console.log(await api.Add(1, 2));', {
      env: { CONFORMANCE_GREETING: greeting },
    });
    expect(code).toBe(0);
    expect(stdout.replace(/pid \d+/, '')).toBe(`${greeting}\n3\n`);
  });

  test('is not upset by a library that reads its standard input, or floods its standard error', async () => {
    const body = "console.log(await api.ReadInput(), await api.Say('x'.repeat(1e6)), await api.Add(1, 2));";
    expect((await runToEnd(body, { stdio: 'ignore' })).stdout).toContain('-1 undefined 3');
  });
});
