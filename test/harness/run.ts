import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './paths.js';

/** Runs a program to its end. A non-zero exit is a result, not an error. */
export async function run(program: string, args: string[], options = {}) {
  const child = spawn(program, args, { cwd: root, timeout: 600_000, stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const [code, signal] = await once(child, 'close');
  return { code, signal, ...output };
}

/** Runs Node with these arguments. A TypeScript file needs `--import tsx` before it. */
export const runNode = (args: string[], options = {}) => run(process.execPath, args, options);

export const runCli = (args: string[], options = {}) =>
  runNode([join(root, 'tools/cli/bin/outrigger.js'), ...args], options);

/**
 * Compiles `source` under `tsc --strict`, declaration files included, and returns the compiler's complaints: '' if none.
 * The source imports the binding in `directory` as `'BINDING'`.
 */
export async function typeCheck(directory: string, source = "import 'BINDING';") {
  const folder = mkdtempSync(join(directory, '../check-'));
  try {
    const specifier = JSON.stringify(join(directory, 'index.js'));
    writeFileSync(join(folder, 'check.mts'), source.replaceAll("'BINDING'", specifier));
    const compilerOptions = { strict: true, noEmit: true, target: 'esnext', module: 'nodenext', types: ['node'] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['check.mts'] }));
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    const { code, stdout, stderr } = await runNode([tsc, '-p', folder, '--pretty', 'false']);
    return code === 0 ? '' : stdout + stderr || `tsc exited with ${code}`;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
