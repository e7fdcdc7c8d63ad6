import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useClient } from '../harness/index.js';
import { describeEdges } from './use-edges.js';

const duringCall = { params: { 0: { scope: 'call' } } };
const functions = {
  guarded: duringCall,
  run: duringCall,
  parse: { params: { on_error: { scope: 'call', onThrow: 'unwind' } } },
};
const jumped = { code: 'library', type: 'longjmp', message: expect.stringContaining('longjmp') };

describeEdges({ functions }, (binding) => {
  const lib = useClient(() => binding);

  test('a call that leaves by longjmp rejects, and the call that caught it resolves', async () => {
    const errors = [];
    lib.$on('error', (error) => errors.push(error));
    let inner: Promise<unknown>;
    let wentOn = false;
    const body = async () => {
      inner = lib.fail_with('%d', 1);
      await inner;
      wentOn = true;
    };
    expect(await lib.guarded(body, 1)).toBe(1);
    await expect(inner).rejects.toMatchObject({ ...jumped, member: 'fail_with' });
    expect([wentOn, errors]).toEqual([false, []]);
  });

  test('the library can jump again and again within one call, and each settles before the next', async () => {
    let settled = 0;
    const behind = [];
    const body = async () => {
      await lib.measure('wait for earlier results');
      behind.push(behind.length - settled);
      await lib.fail_with('x').finally(() => settled++);
    };
    expect(await lib.guarded(body, 300)).toBe(300);
    expect(Math.max(...behind)).toBe(0);
  });

  test('a jump past several callbacks settles each call in between', async () => {
    let middle: Promise<unknown>;
    const body = () => {
      middle = lib.run(() => lib.fail_with('x'));
      return middle;
    };
    expect(await lib.guarded(body, 1)).toBe(1);
    await expect(middle).rejects.toMatchObject(jumped);
  });

  test('a jump that is caught inside a callback leaves that callback running', async () => {
    let caught: number;
    const outer = async () => {
      caught = await lib.guarded(() => lib.fail_with('x'), 2);
    };
    expect([await lib.guarded(outer, 1), caught]).toEqual([0, 2]);
  });

  test('calls that were queued behind the jump still settle', async () => {
    let later: Promise<unknown>;
    const body = () => {
      void lib.fail_with('x');
      later = lib.measure('four');
    };
    expect(await lib.guarded(body, 1)).toBe(1);
    expect(Number(await later)).toBe(4);
  });

  test('a callback that unwinds abandons the call with its own error', async () => {
    const error = new Error('bad input');
    for (let round = 0; round < 20; round++) await expect(lib.parse(() => Promise.reject(error))).rejects.toBe(error);
    expect(await lib.parse((code) => code)).toBe(1);
  });

  test('it abandons only the innermost call', async () => {
    let message: string;
    const body = async () => {
      message = await lib.parse(() => Promise.reject(new Error('inner'))).catch((error) => error.message);
    };
    expect([await lib.run(body), message]).toEqual([0, 'inner']);
  });

  test('such a contract has format version 3, which an older host refuses', () => {
    expect(JSON.parse(readFileSync(join(binding.directory, 'contract.json'), 'utf8')).formatVersion).toBe(3);
  });
});
