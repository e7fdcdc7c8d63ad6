import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cache } from './paths.js';
import { run } from './run.js';

/** Builds the C# project in a folder, once for all test files. Returns its assembly's path. */
export async function buildAssembly(project: string, flags: string[] = []) {
  const sources = readdirSync(project).filter((file) => /\.cs(proj)?$/.test(file));
  const name = basename(
    sources.find((file) => file.endsWith('.csproj')),
    '.csproj',
  );
  const hash = createHash('sha256').update(flags.join());
  for (const source of sources) hash.update(readFileSync(join(project, source)));
  const folder = join(cache, 'assemblies', `${name}-${hash.digest('hex').slice(0, 12)}`);
  if (!existsSync(folder)) {
    // Built aside, since another test file may be at it too.
    const aside = `${folder}.${process.pid}`;
    mkdirSync(aside, { recursive: true });
    const { code, stdout } = await run('dotnet', [
      ...['build', project, '-c', 'Release', '--disable-build-servers'],
      ...['--artifacts-path', aside, '-o', join(aside, 'out'), ...flags],
    ]);
    if (code !== 0) throw new Error(`dotnet could not build ${name}:\n${stdout}`);
    try {
      renameSync(join(aside, 'out'), folder);
    } catch (error) {
      if (!existsSync(folder)) throw error;
    }
    rmSync(aside, { recursive: true, force: true });
  }
  return join(folder, `${name}.dll`);
}
