import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { BindError } from '../errors/bind-error.js';

/**
 * The names, in a binding's folder, that `bind` wrote. Undefined if the folder is not a binding.
 */
export function generatedEntries(directory: string): string[] | undefined {
  try {
    const manifest = JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8').replace(/^\uFEFF/, ''));
    const { generated } = manifest.outrigger;
    return Array.isArray(generated) ? generated.map(String) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a folder holds a binding, which its `package.json` says. */
export function isBinding(directory: string): boolean {
  return generatedEntries(directory) !== undefined;
}

/**
 * Throws unless the path is unused, an empty folder or an earlier binding, so that `bind` never
 * destroys a user's work.
 */
export function requireReplaceable(directory: string): void {
  if (!existsSync(directory) || isBinding(directory)) return;
  if (statSync(directory).isDirectory() && readdirSync(directory).length === 0) return;
  throw new BindError(
    `${directory} exists and is not an Outrigger binding, so it is left alone. Choose another folder with --out, or remove it.`,
  );
}

/**
 * Lists, in words, how the binding in `actual` differs from the one in `expected`. Files that the
 * user added are ignored.
 */
export function differences(actual: string, expected: string): string[] {
  if (!isBinding(actual)) return ['there is no binding there'];
  const [have, want] = [filesOf(actual), filesOf(expected)];
  return [...new Set([...want, ...have])].flatMap((file) => {
    if (!have.has(file)) return `${file} is missing`;
    if (!want.has(file)) return `${file} is left over`;
    return contentOf(actual, file).equals(contentOf(expected, file)) ? [] : `${file} differs`;
  });
}

/** The relative paths of the files that `bind` wrote in a folder, at any depth. */
function filesOf(directory: string): Set<string> {
  const below = (path: string): string[] =>
    statSync(join(directory, path)).isDirectory()
      ? readdirSync(join(directory, path)).flatMap((entry) => below(`${path}/${entry}`))
      : [path];
  const generated = new Set(generatedEntries(directory));
  const entries = readdirSync(directory).filter((entry) => generated.has(entry));
  return new Set(entries.flatMap(below).sort());
}

/**
 * Reads a file for comparison. Git may change the line ends of a committed binding, which does not
 * make it stale, so they are normalized.
 */
function contentOf(directory: string, file: string): Buffer {
  const bytes = readFileSync(join(directory, file));
  return /\.(js|ts|json|c|cpp|h)$/.test(file)
    ? Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1')
    : bytes;
}
