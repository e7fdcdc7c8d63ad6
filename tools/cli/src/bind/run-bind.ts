import { createRequire } from 'node:module';
import { join, relative, resolve } from 'node:path';
import { type BindResult, bind, directoryOf } from '#bindgen';
import { reportFailure } from '../output/report-failure.js';
import { type BindFlags, type PlannedBinding, planBindings } from './plan-bindings.js';
import { withProgress } from './with-progress.js';

const NOTHING_DECLARED =
  'note: there is nothing to call. If the header or assembly only passes on what others declare, name those instead.';

/** Makes each binding in turn. One that fails does not stop the rest. */
export async function runBind(names: readonly string[], flags: BindFlags): Promise<void> {
  const planned = await planBindings(names, flags);
  requireDistinctFolders(planned);
  const out = flags.out && resolve(flags.out);
  for (const { name, options, baseDirectory } of planned) {
    try {
      const settings = { baseDirectory, out, check: flags.check };
      const result = await withProgress(name, (progress) => bind(name, options, { ...settings, progress }));
      const { bound, skipped, warnings } = result;
      for (const warning of warnings) console.error(`warning: ${warning}`);
      console.log(flags.json ? JSON.stringify({ name, bound, skipped }) : summary(result, flags.check));
      if (flags.json || flags.check) continue;
      if (bound === 0 && skipped.length === 0) console.error(NOTHING_DECLARED);
      warnIfUnimportable(result.directory);
    } catch (error) {
      reportFailure(error);
    }
  }
}

function requireDistinctFolders(planned: readonly PlannedBinding[]): void {
  const owners = new Map<string, string>();
  for (const binding of planned) {
    const directory = directoryOf(binding.name, binding.options, binding);
    const owner = owners.get(directory);
    if (owner)
      throw new Error(`'${owner}' and '${binding.name}' would both go in ${directory}. Give each its own out.`);
    owners.set(directory, binding.name);
  }
}

function summary({ name, bound, skipped, directory }: BindResult, checked = false): string {
  const near = relative(process.cwd(), directory);
  const folder = near.startsWith('..') ? directory : near || '.';
  if (checked) return `${name}: ${folder} is up to date.`;
  const line = `${name}: bound ${bound} ${bound === 1 ? 'member' : 'members'} in ${folder}.`;
  return skipped.length === 0
    ? line
    : `${line} Skipped ${skipped.length}: see \`outrigger inspect ${folder} --skipped\`.`;
}

function warnIfUnimportable(directory: string): void {
  try {
    createRequire(join(directory, 'index.js')).resolve('outrigger/package.json');
  } catch {
    console.error(
      `note: the binding's types need the outrigger package, which is not installed in or above ${directory}.`,
    );
  }
}
