// Built programs are never committed, so a release is taken from git and built into the tests'
// cache. Its folder is laid out like this checkout, and is a working `outrigger` package.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cache, root, run } from '../harness/index.js';

const packageSources = ['package.json', 'package-lock.json', 'tsconfig.base.json', 'proto', 'libs', 'tools', 'apps'];
const buildTools = ['@bufbuild/buf', 'ts-proto', 'typescript'];

/** The TypeScript projects of the package, each after those that it imports. */
const typeScriptProjects = ['libs/client-ts', 'tools/bindgen', 'tools/gateway', 'tools/cli'];

/** Where a package keeps its built hosts. */
export const hostsOf = (packageFolder: string) => ({
  native: join(packageFolder, `apps/host-cpp/dist/linux-${process.arch}/outrigger-host`),
  dotnet: join(packageFolder, 'apps/host-dotnet/dist/outrigger-host.dll'),
});

/** Builds a release's client, binder and command line, once. Returns the package's folder. */
export async function buildPackage(commit: string) {
  await requireCommit(commit);
  const folder = join(cache, 'releases', commit);
  if (existsSync(folder)) return folder;

  // It is built aside and then renamed, since another test file may be building it too.
  mkdirSync(dirname(folder), { recursive: true });
  const aside = mkdtempSync(`${folder}.`);
  try {
    await runStep(root, 'git', ['archive', '--output', join(aside, 'sources.tar'), commit, ...packageSources]);
    await runStep(aside, 'tar', ['-xf', 'sources.tar']);
    await provideNodeModules(aside);
    await runStep(aside, 'node_modules/.bin/buf', ['generate', '--template', 'proto/buf.gen.yaml']);
    for (const project of typeScriptProjects) {
      await runStep(aside, 'node_modules/.bin/tsc', ['-p', project, '--noCheck']);
    }
    renameSync(aside, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(aside, { recursive: true, force: true });
  }
  return folder;
}

/** Builds both hosts of the release in `folder`, once. Only one test file may call this. */
export async function buildHosts(folder: string) {
  await Promise.all([buildNativeHost(folder), buildDotnetHost(folder)]);
}

async function buildNativeHost(folder: string) {
  if (existsSync(hostsOf(folder).native)) return;
  // With no build type there is no optimization, which makes the build much shorter.
  await runStep(folder, 'cmake', ['-S', 'apps/host-cpp', '-B', 'build/native', '-G', 'Ninja']);
  await runStep(folder, 'cmake', ['--build', 'build/native', '--target', 'dist']);
  rmSync(join(folder, 'build/native'), { recursive: true });
}

async function buildDotnetHost(folder: string) {
  const host = hostsOf(folder).dotnet;
  if (existsSync(host)) return;
  await runStep(folder, 'dotnet', [
    ...['build', 'apps/host-dotnet/Host', '--configuration', 'Release', '--output', 'build/dotnet'],
    ...['--disable-build-servers', '-property:RunAnalyzers=false'],
  ]);
  renameSync(join(folder, 'build/dotnet'), dirname(host));
}

/** Fails, with the remedy, if this clone lacks the commit. */
async function requireCommit(commit: string) {
  const { code } = await run('git', ['cat-file', '-e', `${commit}^{commit}`]);
  if (code === 0) return;
  throw new Error(
    `The compatibility tests build the release at commit ${commit}, which this clone does not have. ` +
      'If the clone is shallow, run `git fetch --unshallow`. If history was rewritten, the release has a new hash: ' +
      'put that in test/compatibility/releases.ts.',
  );
}

/**
 * Links today's `node_modules` into the release, as long as it has the same major version of each
 * package that the release needs. Otherwise the release installs its own.
 */
async function provideNodeModules(folder: string) {
  const then = lockedPackages(folder);
  const today = lockedPackages(root);
  const needed = [...Object.keys(then[''].dependencies), ...buildTools].map((name) => `node_modules/${name}`);
  const majorOf = (entry?: { version: string }) => entry?.version.split('.')[0];

  if (needed.every((path) => majorOf(then[path]) === majorOf(today[path]))) {
    symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  } else {
    // npm would run the `prepare` script of the package's link to itself, which builds everything.
    await runStep(folder, 'npm', ['pkg', 'delete', 'scripts']);
    await runStep(folder, 'npm', ['ci', '--ignore-scripts', '--no-audit']);
  }
}

const lockedPackages = (folder: string) => JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8')).packages;

async function runStep(cwd: string, program: string, args: string[]) {
  const { code, stdout, stderr } = await run(program, args, { cwd });
  if (code === 0) return;
  throw new Error(`The release did not build. \`${program} ${args.join(' ')}\` failed:\n${stdout}${stderr}`);
}
