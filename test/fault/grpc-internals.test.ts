import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { isRunning, runNode, scratchDirectory, until } from '../harness/index.js';

/**
 * Ways in which a release of grpc-js might change the one internal that the client uses. Each is a
 * list of replacements in grpc-js's source, which leave grpc-js itself working.
 */
const changes = {
  'is missing': [['_createSecureConnector', '_createHandshaker']],
  'gives a connector with another method': [
    ['secureConnector.connect(', 'secureConnector.handshake('],
    [' connect(socket) {', ' handshake(socket) {'],
  ],
  'gives a connector that takes another argument': [
    ['secureConnector.connect(tcpConnection)', 'secureConnector.connect({ tcp: tcpConnection })'],
    [' connect(socket) {', ' connect({ tcp: socket }) {'],
  ],
};

/** A script that makes the replacements as grpc-js loads, and complains of any that found no match. */
function preloadFor(replacements: string[][]): string {
  return `
    const Module = require('node:module');
    const replacements = ${JSON.stringify(replacements)};
    const unmatched = new Set(replacements.map(([from]) => from));
    const compile = Module.prototype._compile;
    Module.prototype._compile = function (source, file, ...rest) {
      for (const [from, to] of file.includes('grpc-js') ? replacements : []) {
        if (source.includes(from)) unmatched.delete(from);
        source = source.replaceAll(from, to);
      }
      return compile.call(this, source, file, ...rest);
    };
    process.on('exit', () => unmatched.forEach((from) => console.error('grpc-js has no', from)));`;
}

describe.each(hosts)('a program with a $name host', (host) => {
  const binding = useBinding(host);

  test.each(Object.entries(changes))('works, and exits unclosed, if the grpc-js internal %s', async (_, change) => {
    const folder = scratchDirectory();
    const preload = join(folder, 'change-grpc-js.cjs');
    const program = join(folder, 'main.mjs');
    writeFileSync(preload, preloadFor(change));
    // The reload makes a second connection, which must not keep the program alive either.
    const body = `
      const ticks = await api.Ticked.subscribe();
      await api.Raise(1);
      for await (const tick of ticks) break;
      console.log('first', await api.Add(1, 2));
      await client.$reload();
      console.log('second', await api.Add(3, 4), 'pid', client.$pid);`;
    writeFileSync(program, binding.script(body));

    const result = await runNode(['--require', preload, program], { timeout: 20_000 });

    expect(result).toMatchObject({ code: 0, signal: null, stderr: '' });
    expect(result.stdout).toMatch(/^first 3\nsecond 7 pid \d+\n$/);
    const pid = Number(/pid (\d+)/.exec(result.stdout)[1]);
    await until(() => !isRunning(pid));
  });
});
