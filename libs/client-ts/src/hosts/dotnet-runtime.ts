import { existsSync } from 'node:fs';

/** This machine's .NET runtime identifier, such as `linux-x64`. */
export function ownRuntime(): string {
  const architecture = process.arch === 'ia32' ? 'x86' : process.arch;
  if (process.platform === 'win32') return `win-${architecture}`;
  if (process.platform === 'darwin') return `osx-${architecture}`;
  const machine = { x64: 'x86_64', arm64: 'aarch64' }[architecture as string];
  const musl = existsSync(`/lib/ld-musl-${machine}.so.1`) && !existsSync(`/lib/${machine}-linux-gnu`);
  return `${process.platform}${musl ? '-musl' : ''}-${architecture}`;
}
