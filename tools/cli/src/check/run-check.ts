import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHECK_FOLDER_VARIABLE } from '#client';
import { formatSummary, summarize, waitForHosts } from './summary.js';

/**
 * Runs a command with every native host that it launches checking, and prints what they found.
 * Returns the exit code: 1 if there are findings, and otherwise the command's own.
 */
export async function runCheck(command: readonly string[], json: boolean): Promise<number> {
  if (process.platform !== 'linux')
    throw new Error('check runs only on Linux, with a library that is built for Linux.');
  const folder = mkdtempSync(join(tmpdir(), 'outrigger-check-'));
  try {
    const exitCode = await runCommand(command, folder, json);
    await waitForHosts(folder);
    const summary = summarize(folder);
    if (json) console.log(JSON.stringify(summary));
    else console.log(formatSummary(summary));
    return summary.findings.length > 0 ? 1 : exitCode;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function runCommand([program = '', ...args]: readonly string[], folder: string, json: boolean): Promise<number> {
  const child = spawn(program, args, {
    env: { ...process.env, [CHECK_FOLDER_VARIABLE]: folder },
    stdio: ['inherit', json ? process.stderr : 'inherit', 'inherit'],
  });
  // The report still follows when the user stops the program. A terminal sends its SIGINT to both.
  process.on('SIGINT', () => {});
  process.on('SIGTERM', () => child.kill());
  try {
    const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    return code ?? 128 + constants.signals[signal];
  } catch (cause) {
    throw new Error(`${program} cannot be run (${(cause as Error).message}). Name a program after --.`, { cause });
  }
}
