// npm runs this before it packs the package: for `npm pack`, and when a project installs from a git URL.
import { realpathSync } from 'node:fs';
import { HOW_TO_GET_DOTNET, hasDotnetSdk } from './dotnet-sdk.mjs';
import { installNodeModules } from './node-modules.mjs';
import { build } from './nx.mjs';
import { purposes } from './requirements.mjs';
import { main, root, SetupError, step } from './shell.mjs';
import { installSystemPackages } from './system-packages.mjs';
import { buildWindowsHosts, removeWindowsHosts } from './windows-hosts.mjs';

const isRelease = ['pack', 'publish'].includes(process.env.npm_command ?? '');
// npm also runs it whenever it installs the checkout's own dependencies, which must stay quick and need no compiler.
const isOwnInstall = !isRelease && realpathSync(process.env.npm_config_local_prefix ?? root) === realpathSync(root);
// Before version 11, npm runs it even for `npm pack --ignore-scripts`, which is to pack what is already built.
const isUnwanted = isRelease && process.env.npm_config_ignore_scripts === 'true';
// An install from git builds a Windows host on first use, since that needs MinGW and few users of Linux have it.
const withWindowsHosts = isRelease && !process.env.OUTRIGGER_NO_WINDOWS_HOSTS;

if (!isOwnInstall && !isUnwanted) {
  main(() => {
    const hosts = { native: canBuild('native', requireNativeTools), dotnet: canBuild('.NET', requireDotnet) };
    installNodeModules();
    build(hosts);
    if (withWindowsHosts) buildWindowsHosts();
    else if (isRelease) removeWindowsHosts();
  });
}

/**
 * A tarball must hold every host. Someone who installs from git may need only one, and have only its tools.
 * @param {string} host
 * @param {() => void} requireTools
 */
function canBuild(host, requireTools) {
  try {
    requireTools();
    return true;
  } catch (error) {
    if (isRelease || !(error instanceof SetupError)) throw error;
    step(`Leaving out the ${host} host. ${error.message}`);
    return false;
  }
}

function requireNativeTools() {
  if (process.env.OUTRIGGER_BUILD_HOST) throw new SetupError('OUTRIGGER_BUILD_HOST says to build it on first use.');
  if (process.platform !== 'linux') throw new SetupError('The native host builds only on Linux.');
  installSystemPackages(withWindowsHosts ? purposes.pack : purposes.build);
}

function requireDotnet() {
  if (!hasDotnetSdk()) throw new SetupError(`The .NET host needs the .NET SDK. ${HOW_TO_GET_DOTNET}`);
}
