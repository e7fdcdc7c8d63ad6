import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { bindFixture, typeCheck } from '../../harness/index.js';
import { bindSharpSvn, sharpSvnBuild } from '../sharpsvn.js';

const libraryOf = ({ directory }) => JSON.parse(readFileSync(join(directory, 'contract.json'), 'utf8')).dotnet;

let svn: object;
beforeAll(async () => {
  svn = await bindSharpSvn();
});

test("a mixed-mode package gives clean typings, with the library's documentation", async () => {
  expect(libraryOf(svn)).toMatchObject({ mixedMode: true, runtime: 'win-x64', assemblies: ['SharpSvn.dll'] });
  const typings = readFileSync(join(svn.directory, 'index.d.ts'), 'utf8');
  expect(typings.match(/CrtImplementationDetails|\$ArrayType|interface (svn|apr)_\w+|namespace std\b/g)).toBeNull();
  expect(typings.includes('Subversion client instance')).toBe(true);
  const source = `import { launch } from 'BINDING';
    await using client = await (await launch()).SharpSvn.SvnClient.new();
    const { result_: commit } = await client['Commit(string, SvnCommitArgs, out SvnCommitResult)']('.', { LogMessage: '' });
    const revision: bigint = await commit.Revision;`;
  expect(await typeCheck(svn.directory, source)).toBe('');
});

test('a mixed-mode assembly says which Windows it is for, and brings ijwhost.dll along', async () => {
  const binding = await bindFixture('svn-32', { assembly: sharpSvnBuild('win-x86', 'net6.0') });
  expect(libraryOf(binding)).toMatchObject({ mixedMode: true, runtime: 'win-x86' });
  expect(readdirSync(join(binding.directory, 'assemblies'))).toContain('Ijwhost.dll');
});

test.runIf(process.platform !== 'win32')(
  'launching it without Wine says why it cannot run, and what to do',
  async () => {
    await expect(svn.launch()).rejects.toMatchObject({
      code: 'unavailable',
      message: expect.stringMatching(/mixed-mode \(C\+\+\/CLI\).*only Windows.*command: \['wine'\].*connect\(\)/),
    });
  },
);

test.runIf(process.platform !== 'win32')('a package with only Windows assets asks for --runtime', async () => {
  await expect(bindSharpSvn('linux-x64')).rejects.toThrow('--runtime win-x64');
});
