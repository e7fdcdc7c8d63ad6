import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { availableParallelism, cpus, loadavg, machine, release, totalmem, type } from 'node:os';
import type { Host } from '../definitions/contenders.js';
import { figure } from './markdown.js';

const versions: Record<Host, () => string> = {
  native: () => `grpc++ ${outputOf('pkg-config', '--modversion', 'grpc++')}`,
  dotnet: () => `.NET SDK ${outputOf('dotnet', '--version')}`,
};

/** The hardware and the software that the figures belong to. */
export function describeMachine(hosts: readonly Host[]): string {
  const grpc = createRequire(import.meta.url)('@grpc/grpc-js/package.json').version;
  const software = [`Node ${process.versions.node}`, `grpc-js ${grpc}`, ...hosts.map((host) => versions[host]())];
  return [
    `${cpus()[0]?.model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB;`,
    `${type()} ${release()} ${machine()}; ${software.join(', ')}.`,
    `Load average at the start: ${figure(loadavg()[0] ?? 0)}.`,
  ].join(' ');
}

function outputOf(program: string, ...args: string[]): string {
  return execFileSync(program, args, { encoding: 'utf8' }).trim();
}
