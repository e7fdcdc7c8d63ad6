import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { run } from '../harness/index.js';

/** The environment of a user's shell, which has nothing of npm, Nx or vitest in it. */
export const shellEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|NX_|VITEST|OUTRIGGER_|INIT_CWD)/.test(name)),
);

/** An empty project outside the checkout. */
export class UserProject {
  readonly directory = realpathSync(mkdtempSync(join(tmpdir(), 'outrigger-user-')));
  readonly installed = join(this.directory, 'node_modules/outrigger');

  constructor() {
    this.write('package.json', JSON.stringify({ name: 'user', private: true, type: 'module' }));
  }

  write(file: string, text: string): void {
    writeFileSync(join(this.directory, file), text);
  }

  attempt([program, ...args]: string[], env = {}) {
    return run(program, args, { cwd: this.directory, env: { ...shellEnvironment, ...env }, timeout: 1_800_000 });
  }

  /** Runs a command that must succeed, and gives what it prints. */
  async run(command: string[], env = {}): Promise<string> {
    const { code, stdout, stderr } = await this.attempt(command, env);
    expect(code, stdout + stderr).toBe(0);
    return stdout.trim();
  }

  outrigger(args: string[], env = {}): Promise<string> {
    return this.run(['npx', '--no', 'outrigger', ...args], env);
  }

  remove(): void {
    rmSync(this.directory, { recursive: true, force: true });
  }
}

export const bindZlib = ['bind', 'zlib', '--header', 'zlib.h', '--library', 'z'];
export const callZlib = ['call', 'zlib', 'crc32', '0', '123456789'];
/** The published check value of CRC-32. */
export const CRC = '3421780262';

export const bindMarkdig = ['bind', 'md', '--nuget', 'Markdig@1.6.0'];
export const callMarkdig = ['call', 'md', 'Markdig.Markdown.ToHtml', '# Hi'];
export const HTML = JSON.stringify('<h1>Hi</h1>\n');
