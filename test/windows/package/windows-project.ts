import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { cache } from '../../harness/index.js';
import { windowsPath } from '../../harness/windows.js';
import { shellEnvironment } from '../../packaging/user-project.js';
import type { NodeForWindows } from './node-for-windows.js';
import { npm } from './pack.js';

const usesWine = process.platform !== 'win32';

/** Under Wine the project is on drive C, where a path such as `/usr/include` leads nowhere, as on Windows. */
const parent = usesWine ? join(process.env.WINEPREFIX ?? '', 'drive_c') : tmpdir();

/** A user's project on Windows. Its programs find Node on the PATH, and no compiler or .NET. */
export class WindowsProject {
  readonly directory = realpathSync.native(mkdtempSync(join(parent, 'Zoë Smith-')));
  readonly #node: NodeForWindows;
  #runs = 0;

  constructor(node: NodeForWindows) {
    this.#node = node;
    this.write('package.json', JSON.stringify({ name: 'user', private: true, type: 'module' }));
  }

  write(file: string, text: string | Uint8Array): void {
    writeFileSync(join(this.directory, file), text);
  }

  /**
   * Installs a tarball with npm for Windows. Wine knows nothing of this machine's proxies and
   * certificates, so this machine's Node downloads the dependencies first, into a cache.
   */
  async install(tarball: string): Promise<void> {
    const downloads = join(cache, 'npm-for-windows');
    const install = ['install', tarball, '--no-audit', '--no-fund', '--no-update-notifier'];
    const download = ['--os=win32', '--cpu=x64', '--no-save', '--ignore-scripts', '--prefer-offline'];
    await npm([...install, ...download, '--cache', downloads], this.directory, this.#node.npm);
    rmSync(join(this.directory, 'node_modules'), { recursive: true });

    const registry = await npm(['config', 'get', 'registry'], this.directory);
    const offline = ['--offline', '--cache', windowsPath(downloads), '--registry', registry];
    await this.run([windowsPath(this.#node.npm), ...install, ...offline]);
  }

  /** Starts Node. Its output goes to files, since under Wine it cannot write to a pipe of Linux's. */
  start(args: string[], env = {}) {
    this.#runs += 1;
    const files = ['stdout', 'stderr'].map((name) => join(this.directory, `run-${this.#runs}.${name}`));
    const descriptors = files.map((file) => openSync(file, 'w'));
    const [program, ...words] = [...(usesWine ? ['wine'] : []), this.#node.program, ...args];
    const child = spawn(program, words, {
      cwd: this.directory,
      env: { ...this.#environment(), ...env },
      stdio: ['ignore', ...descriptors],
      timeout: 500_000,
    });
    for (const descriptor of descriptors) closeSync(descriptor);
    const output = () => ({ stdout: readFileSync(files[0], 'utf8'), stderr: readFileSync(files[1], 'utf8') });
    const ended = once(child, 'exit').then(([code]) => ({ code, ...output() }));
    const stop = async () => {
      child.kill('SIGKILL');
      await ended;
    };
    return { child, output, ended, stop };
  }

  /** Runs Node, which must succeed, and gives what it prints. */
  async run(args: string[], env = {}): Promise<string> {
    const { code, stdout, stderr } = await this.start(args, env).ended;
    expect(code, stdout + stderr).toBe(0);
    return stdout.trim();
  }

  remove(): void {
    // Windows keeps the files of a host that is still exiting.
    rmSync(this.directory, { recursive: true, force: true, maxRetries: 20 });
  }

  #environment() {
    const nodeFolder = windowsPath(dirname(this.#node.program));
    if (usesWine) {
      return {
        ...shellEnvironment,
        // Wine gives its programs a PATH of its own, with this in front.
        WINEPATH: nodeFolder,
        // Wine reads the names of files in the locale's encoding.
        LC_ALL: 'C.UTF-8',
        // Node would warn that it cannot open this file of Linux's.
        NODE_EXTRA_CA_CERTS: undefined,
      };
    }
    const others = Object.entries(shellEnvironment).filter(([name]) => !/^(PATH|DOTNET_ROOT)$/i.test(name));
    return { ...Object.fromEntries(others), PATH: `${nodeFolder};${process.env.SystemRoot}\\System32` };
  }
}
