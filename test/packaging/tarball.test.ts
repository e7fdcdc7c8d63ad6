import { copyFileSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { compile, compilers } from '../harness/compilers.js';
import { root, run } from '../harness/index.js';
import { bindMarkdig, bindZlib, CRC, callMarkdig, callZlib, HTML, UserProject } from './user-project.js';

const project = new UserProject();
const tool = (name: string) => join(root, 'node_modules/.bin', name);
const cli = [process.execPath, join(project.installed, 'tools/cli/bin/outrigger.js')];
let tarball: string;
let files: string[];

beforeAll(async () => {
  // Nx has built everything, and no script may be needed to install it.
  const [packed] = JSON.parse(await project.run(['npm', 'pack', root, '--json', '--ignore-scripts']));
  tarball = join(project.directory, packed.filename);
  files = packed.files.map(({ path }) => path);
  await project.run(['npm', 'install', tarball, '--ignore-scripts', '--prefer-offline']);
  await Promise.all([project.outrigger(bindZlib), project.outrigger(bindMarkdig)]);
  const programs = join(import.meta.dirname, 'programs');
  for (const file of readdirSync(programs)) copyFileSync(join(programs, file), join(project.directory, file));
});

afterAll(() => project.remove());

/** Takes these paths out of the project's `node_modules` until the running test ends. */
function uninstall(...paths: string[]): void {
  for (const path of paths.map((path) => join(project.directory, 'node_modules', path))) {
    renameSync(path, `${path}.aside`);
    onTestFinished(() => renameSync(`${path}.aside`, path));
  }
}

/** A PATH on which Node is the only program. */
function onlyNode(name: string) {
  const folder = join(project.directory, name);
  mkdirSync(folder);
  symlinkSync(process.execPath, join(folder, 'node'));
  return { PATH: folder, DOTNET_ROOT: folder };
}

test('the tarball holds both built hosts, no install script and nothing of the workshop', () => {
  expect(files).toContain(`apps/host-cpp/dist/linux-${process.arch}/outrigger-host`);
  expect(files).toContain('apps/host-dotnet/dist/outrigger-host.dll');
  expect(
    files.filter((file) => /(^|\/)(test|Tests|bench|setup|obj|build|\.cache)\/|\.test\.|binding\.gyp/.test(file)),
  ).toEqual([]);
  const { scripts } = JSON.parse(readFileSync(join(project.installed, 'package.json'), 'utf8'));
  expect(Object.keys(scripts).filter((name) => /^(pre|post)?install$/.test(name))).toEqual([]);
});

test('npx outrigger calls a library on each host', async () => {
  expect(await project.outrigger(callZlib)).toBe(CRC);
  expect(await project.outrigger(callMarkdig)).toBe(HTML);
});

test.each(['module.mjs', 'common.cjs', 'workers.mjs'])('%s calls both libraries', async (program) => {
  expect(await project.run(['node', program])).toBe(`${CRC} ${HTML}`);
});

test('a binding works under vitest', async () => {
  expect(await project.run([tool('vitest'), 'run', '--globals'], { NO_COLOR: '1' })).toMatch(/Tests +1 passed/);
});

test.each(Object.entries(compilers))('%s compiles a program against the installed package', async (_, compiler) => {
  expect(await compile(compiler, project.directory, ['typed.mts', 'typed.cts'])).toBe('');
});

test('a binding that is moved out of the project still works for it', async () => {
  const elsewhere = new UserProject();
  onTestFinished(() => elsewhere.remove());
  await project.outrigger([...bindZlib, '--out', 'moving']);
  renameSync(join(project.directory, 'moving'), join(elsewhere.directory, 'zlib é'));
  project.write(
    'moved.mjs',
    `import { launch } from '${elsewhere.directory}/zlib é/index.js';
     console.log(String(await (await launch()).crc32(0, Buffer.from('123456789'))));`,
  );
  expect(await elsewhere.run(['node', join(project.directory, 'moved.mjs')])).toBe(CRC);
});

test('a program needs nothing of the generator', async () => {
  uninstall('outrigger/tools', 'koffi', 'zod', 'jiti', 'commander');
  expect(await project.run(['node', 'module.mjs'])).toBe(`${CRC} ${HTML}`);
});

test('a C library needs neither .NET nor a compiler', async () => {
  const env = onlyNode('no-dotnet');
  await project.run([...cli, ...bindZlib], env);
  expect(await project.run([...cli, ...callZlib], env)).toBe(CRC);
});

test('a .NET library needs neither libclang nor the native host', async () => {
  // libclang is reached only through koffi.
  uninstall('koffi', 'outrigger/apps/host-cpp');
  await project.outrigger(bindMarkdig);
  expect(await project.outrigger(callMarkdig)).toBe(HTML);
});

test('with no host for this platform and no build tools, the error says what to install', async () => {
  uninstall('outrigger/apps/host-cpp/dist');
  const env = { ...onlyNode('no-cmake'), XDG_CACHE_HOME: join(project.directory, 'cache') };
  const { code, stderr } = await project.attempt([...cli, ...callZlib], env);
  expect(code).toBe(1);
  expect(stderr).toMatch(/\[unavailable\].*cmake is not on the PATH.*apt-get install .*libgrpc\+\+-dev/s);
});

test.each([
  ['publint', ['run', '--strict']],
  ['attw', []],
])('%s finds no fault', async (name, args) => {
  const { code, stdout, stderr } = await run(tool(name), [...args, tarball]);
  expect(code, stdout + stderr).toBe(0);
});
