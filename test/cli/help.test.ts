import { expect, test } from 'vitest';
import { runCli } from '../harness/index.js';

const commands = ['bind', 'inspect', 'call', 'serve', 'image', 'proto', 'gateway', 'doctor'];

test('--help lists every command', async () => {
  const { code, stdout } = await runCli(['--help']);
  expect(code).toBe(0);
  for (const command of commands) expect(stdout).toMatch(new RegExp(`^  ${command} `, 'm'));
});

test.each(commands)('%s --help has an example', async (command) => {
  const { code, stdout } = await runCli([command, '--help']);
  expect(code).toBe(0);
  expect(stdout).toMatch(new RegExp(`Examples?:[^]*outrigger ${command}`));
});

test.each([
  [['bnid'], 'Did you mean bind?'],
  [['bind', 'z', '--heder', 'zlib.h'], 'Did you mean --header?'],
  [['call', 'zlib'], "missing required argument 'member'"],
  [[], 'Usage: outrigger'],
])('outrigger %j fails, and says what to do', async (args, advice) => {
  const { code, stderr } = await runCli(args);
  expect(code).toBe(1);
  expect(stderr).toContain(advice);
});
