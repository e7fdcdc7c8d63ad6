import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, scratchDirectory } from '../harness/index.js';

/** A user's folder with these files in it, and the command line as run there. */
export function projectFolder(files: Record<string, string> = {}) {
  const directory = scratchDirectory();
  const write = (name: string, text: string) => writeFileSync(join(directory, name), text);
  for (const [name, text] of Object.entries(files)) write(name, text);
  return {
    directory,
    write,
    outrigger: (...args: string[]) => runCli(args, { cwd: directory }),
    /** The content of every file below a subfolder, hidden ones too. */
    snapshot: (folder = '.') =>
      Object.fromEntries(
        readdirSync(join(directory, folder), { recursive: true, encoding: 'utf8' }).map((entry) => {
          const path = join(directory, folder, entry);
          return [entry, statSync(path).isFile() ? readFileSync(path, 'latin1') : 'a folder'];
        }),
      ),
  };
}

/** Declares two of libm's functions and one that it lacks. */
export const mathHeader = `#define ANSWER 42
double cbrt(double x);
double ldexp(double x, int exponent);
double not_in_libm(void);
`;

export const bindMath = ['bind', 'math', '--header', 'tiny.h', '--library', 'm'];
