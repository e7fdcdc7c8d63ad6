// A project is bound by a past release, and then meets today's package, hosts and binder. The
// programs in `fixtures` make the calls and check the results.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compile, compilers } from '../harness/compilers.js';
import { cache, root, run } from '../harness/index.js';
import { buildHosts, buildPackage, hostsOf } from './build-release.js';
import { releases } from './releases.js';
import { UserProject } from './user-project.js';

const bindings = [
  { name: 'c', program: 'use-c.ts', host: 'native' },
  { name: 'cpp', program: 'use-cpp.ts', host: 'native' },
  { name: 'dotnet', program: 'use-dotnet.ts', host: 'dotnet' },
];

const programs = bindings.map(({ program }) => program);

/** The environment that makes any client use this package's hosts. */
function withHostsOf(packageFolder: string) {
  const { native, dotnet } = hostsOf(packageFolder);
  return { OUTRIGGER_NATIVE_HOST: native, OUTRIGGER_DOTNET_HOST: dotnet };
}

describe.each(releases)(
  'a project bound by the release of format $formatVersion',
  ({ commit, formatVersion, options }) => {
    let release: string;
    let folder: string;
    /** It has the release's package, and the bindings that the release wrote. */
    let original: UserProject;
    /** It has today's package, and the bindings that the release wrote. */
    let upgraded: UserProject;
    /** It has today's package, which has bound the old config again over the old bindings. */
    let rebound: UserProject;

    beforeAll(async () => {
      release = await buildPackage(commit);
      await buildHosts(release);
      folder = mkdtempSync(join(cache, 'compatibility-'));
      original = await UserProject.create(join(folder, 'original'), release, options);
      await original.outrigger('bind');
      for (const { name } of bindings) await original.outrigger('proto', name, '--out', join('proto', name));
      upgraded = original.copyTo(join(folder, 'upgraded'), root);
      rebound = original.copyTo(join(folder, 'rebound'), root);
      await rebound.outrigger('bind');
    }, 1_200_000);

    afterAll(() => folder && rmSync(folder, { recursive: true, force: true }));

    describe.each(bindings)('the $name binding', ({ name, program, host }) => {
      // Each program prints its host's command line, which shows that the intended host ran.
      async function expectToRun(project: UserProject, hostPackage: string) {
        const output = await project.runProgram(program, withHostsOf(hostPackage));
        expect(output).toContain(hostsOf(hostPackage)[host]);
      }

      async function expectToConnect(project: UserProject, server: UserProject, hostPackage: string) {
        const address = server.serve(name, withHostsOf(hostPackage));
        const output = await project.runProgram(program, { BANK_ADDRESS: address });
        expect(output).toContain(hostsOf(hostPackage)[host]);
      }

      test('has the format that the release is listed under', () => {
        const contract = JSON.parse(readFileSync(join(original.folder, 'bindings', name, 'contract.json'), 'utf8'));
        expect(contract.formatVersion).toBe(name === 'c' ? formatVersion : 1);
      });

      // If this fails, the program uses something that the release did not have.
      test('works with the release alone', () => expectToRun(original, release));

      test("works with today's package", () => expectToRun(upgraded, root));
      test("works after today's bind of the old config", () => expectToRun(rebound, root));
      test("works when the release's client launches today's host", () => expectToRun(original, root));
      test("works when today's client launches the release's host", () => expectToRun(upgraded, release));
      test("works when the release's client connects to today's serve", () =>
        expectToConnect(original, upgraded, root));
      test("works when today's client connects to the release's serve", () =>
        expectToConnect(upgraded, original, release));

      test("opens whole: today's inspect lists all that the release's did", async () => {
        const inspect = async (project: UserProject) => JSON.parse(await project.outrigger('inspect', name, '--json'));
        const { members, constants, skipped, language } = await inspect(original);
        expect(members).not.toEqual([]);
        expect(await inspect(upgraded)).toMatchObject({ members, constants, skipped, language });
      });

      test("keeps the gateway's RPCs when today's proto rewrites the stored file", async () => {
        const out = join('proto', name);
        await rebound.outrigger('proto', name, '--out', out);
        const args = ['breaking', join(rebound.folder, out), '--against', join(original.folder, out)];
        expect(await run(join(root, 'node_modules/.bin/buf'), args)).toMatchObject({ code: 0, stdout: '' });
      });
    });

    // Formats 1 and 2 were released before a caller could give a length that had left the signature.
    test.runIf(formatVersion <= 2)("today's client does not let the release's host ignore a length", async () => {
      const source = `import { launch } from './bindings/c/index.js';
      const bank = await launch();
      console.log(await bank.bank_reverse(Buffer.from('abc'), 2).then(String, (error) => error.message));`;
      writeFileSync(join(upgraded.folder, 'with-length.js'), source);
      expect(await upgraded.runProgram('with-length.js', withHostsOf(release))).toContain(
        'the host is of an older release',
      );
      expect(await upgraded.runProgram('with-length.js', withHostsOf(root))).toBe('98,97\n');
    });

    describe.each(Object.entries(compilers))('%s', (_, compiler) => {
      const files = [...programs, 'outrigger.config.ts'];

      test("compiles the programs, the config and the stored typings with today's package", async () => {
        expect(await compile(compiler, upgraded.folder, files)).toBe('');
      });

      test("compiles the programs with the typings of today's bind", async () => {
        expect(await compile(compiler, rebound.folder, files)).toBe('');
      });
    });
  },
);
