import { spawnSync } from 'node:child_process';
import { BindError } from '../errors/bind-error.js';

/** The compiler and linker flags that pkg-config gives. */
export interface PackageFlags {
  readonly compile: string[];
  readonly link: string[];
}

/** Asks pkg-config, or the program that `PKG_CONFIG` names, how to build against these packages. */
export function pkgConfig(packages: readonly string[], cwd: string): PackageFlags {
  const ask = (option: string): string[] => {
    if (packages.length === 0) return [];
    const program = process.env.PKG_CONFIG || 'pkg-config';
    const { error, status, stdout, stderr } = spawnSync(program, [option, '--', ...packages], {
      cwd,
      encoding: 'utf8',
    });
    if (error) {
      throw new BindError(`${program} could not be run. Install it, or give -I and --library instead.`);
    }
    if (status !== 0) {
      throw new BindError(`pkg-config cannot describe '${packages.join("', '")}':\n${stderr.trimEnd()}`);
    }
    return (stdout.match(/(?:\\.|\S)+/g) ?? []).map((word) => word.replace(/\\(.)/g, '$1'));
  };
  return { compile: ask('--cflags'), link: ask('--libs') };
}
