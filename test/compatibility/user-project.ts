import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { buildAssembly, compileLibrary, runNode } from '../harness/index.js';

const fixtures = join(import.meta.dirname, 'fixtures');

/** A user's project: libraries, a config file, programs, and one installed `outrigger` package. */
export class UserProject {
  private constructor(readonly folder: string) {}

  /** Makes a project from the fixtures, with its libraries built and nothing bound yet. The C binding also gets `options`. */
  static async create(folder: string, packageFolder: string, options: string) {
    cpSync(fixtures, folder, { recursive: true });
    const config = join(folder, 'outrigger.config.ts');
    writeFileSync(config, readFileSync(config, 'utf8').replace('c: {', `c: { ${options}`));
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module' }));
    const library = await compileLibrary('compatibility-bank', [join(fixtures, 'native/bank.c')]);
    cpSync(library, join(folder, 'native/libbank.so'));
    cpSync(await buildAssembly(join(fixtures, 'dotnet')), join(folder, 'dotnet/Bank.dll'));
    return new UserProject(folder).#install(packageFolder);
  }

  /** Copies the project with all that it has stored, and installs this package in the copy. */
  copyTo(folder: string, packageFolder: string) {
    cpSync(this.folder, folder, { recursive: true });
    return new UserProject(folder).#install(packageFolder);
  }

  /** Runs the installed package's command line, and returns its output. It throws on failure. */
  outrigger(...args: string[]) {
    return this.#runNode([this.#cli, ...args]);
  }

  /** Runs one of the project's programs, and returns its output. It throws on failure. */
  runProgram(file: string, env: Record<string, string>) {
    return this.#runNode(['--import', 'tsx', file], env);
  }

  /** Serves a binding until the running test ends. Returns the address at once: `connect` waits. */
  serve(binding: string, env: Record<string, string>) {
    // A socket's path must be short, so it cannot be inside the project.
    const socket = join(tmpdir(), `outrigger-${randomUUID()}.sock`);
    const args = [this.#cli, 'serve', binding, '--listen', `unix:${socket}`, '--log-level', 'error'];
    const server = spawn(process.execPath, args, {
      cwd: this.folder,
      env: { ...process.env, ...env },
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    const exited = once(server, 'exit');
    onTestFinished(async () => {
      server.kill();
      await exited;
      rmSync(socket, { force: true });
    });
    return `unix:${socket}`;
  }

  get #cli() {
    return join(this.folder, 'node_modules/outrigger/tools/cli/bin/outrigger.js');
  }

  #install(packageFolder: string) {
    const modules = join(this.folder, 'node_modules');
    rmSync(modules, { recursive: true, force: true });
    mkdirSync(modules);
    symlinkSync(packageFolder, join(modules, 'outrigger'));
    return this;
  }

  async #runNode(args: string[], env = {}) {
    const options = { cwd: this.folder, env: { ...process.env, ...env }, timeout: 100_000 };
    const { code, signal, stdout, stderr } = await runNode(args, options);
    if (code !== 0) throw new Error(`\`node ${args.join(' ')}\` ended with ${signal ?? code}:\n${stdout}${stderr}`);
    return stdout;
  }
}
