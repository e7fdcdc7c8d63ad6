import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import type { HostChoice, HostCommand } from './host-command.js';
import { hostFromEnvironment } from './host-from-environment.js';
import { packageRoot } from './package-root.js';
import { requireWindows, windowsCommand } from './windows-program.js';

/** For each processor: its name in the `runtime` option, and the variable that replaces its host. */
const HOSTS = {
  ia32: { runtime: 'win-x86', variable: 'OUTRIGGER_NATIVE_HOST_WIN_X86' },
  x64: { runtime: 'win-x64', variable: 'OUTRIGGER_NATIVE_HOST_WIN_X64' },
};

type Architecture = keyof typeof HOSTS;

/**
 * The native host for a DLL of this processor: the one that an environment variable names, or the
 * package's own, or else one built from the package's sources.
 */
export async function locateNativeWindowsHost(architecture: string, choice: HostChoice): Promise<HostCommand> {
  if (architecture !== 'ia32' && architecture !== 'x64') {
    const message = `The library is a Windows DLL for ${architecture}, and there are hosts for x86 and x64 only.`;
    throw new OutriggerError('unavailable', `${message} Bind a build of it for one of those.`);
  }
  const { runtime, variable } = HOSTS[architecture];
  // The contract's sizes and layouts are those of one processor, so another host cannot serve it.
  if (choice.runtime && choice.runtime !== runtime) {
    throw new OutriggerError(
      'unavailable',
      `The binding was made for ${runtime}, and the \`runtime\` option asks for ${choice.runtime}. ` +
        `Leave the option out, or bind the library's build for ${choice.runtime}.`,
    );
  }
  requireWindows(`The library is a Windows DLL (${runtime})`, choice);
  const host = hostFromEnvironment(variable) ?? packagedHost(architecture) ?? (await buildHost(architecture));
  return { ...windowsCommand(host, runtime, choice), loopbackOnly: true };
}

/** The host that came with the package, unless `OUTRIGGER_BUILD_HOST` asks for a build. */
function packagedHost(architecture: Architecture): string | undefined {
  const host = join(packageRoot, 'apps/host-cpp/dist', `win32-${architecture}`, 'outrigger-host.exe');
  return !process.env.OUTRIGGER_BUILD_HOST && existsSync(host) ? host : undefined;
}

async function buildHost(architecture: Architecture): Promise<string> {
  const { buildNativeWindowsHost } = await import('./native-windows-host-build.js');
  return buildNativeWindowsHost(architecture);
}
