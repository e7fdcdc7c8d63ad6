import { expect, test } from 'vitest';
import { runCli } from '../harness/index.js';
import { shortDirectory } from './start-server.js';

const doctor = (args: string[], env = {}) => runCli(['doctor', ...args], { env: { ...process.env, ...env } });
const all = ['libclang', 'C compiler', 'C++ compiler', 'native host', '.NET runtime', '.NET SDK', '.NET host'];

test('doctor finds all that the set-up installs', async () => {
  const { code, stdout } = await doctor(['--json']);
  expect(JSON.parse(stdout)).toEqual(all.map((name) => ({ name, ok: true, detail: expect.any(String) })));
  expect(code).toBe(0);
});

test('doctor gives a remedy for each thing that is missing', async () => {
  const empty = shortDirectory();
  const names = ['OUTRIGGER_LIBCLANG', 'OUTRIGGER_NATIVE_HOST', 'OUTRIGGER_DOTNET_HOST', 'CC', 'CXX'];
  const env = {
    PATH: empty,
    HOME: empty,
    DOTNET_ROOT: empty,
    ...Object.fromEntries(names.map((name) => [name, `${empty}/none`])),
  };
  const { code, stdout } = await doctor(['--json'], env);
  const remedy = expect.stringMatching(/Install/);
  expect(JSON.parse(stdout)).toEqual(all.map((name) => ({ name, ok: false, detail: expect.any(String), remedy })));
  expect(code).toBe(1);
});

test('doctor checks only what the named language needs', async () => {
  expect(await doctor(['c'], { CXX: 'false' })).toMatchObject({ code: 0 });
  expect(await doctor(['c++'], { CXX: 'false' })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/missing +C\+\+ compiler +false ended with 1.*\n +Remedy: .*apt-get install g\+\+/),
  });
});
