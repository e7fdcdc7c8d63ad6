import { hasAlternative } from './requirements.mjs';
import { isOnPath, outputOf, run, SetupError, step } from './shell.mjs';

/**
 * Installs those of these packages that are missing, as root or with a `sudo` that asks for no password.
 * Otherwise it throws, with the command to run. A name may end in an architecture, as `wine32:i386` does.
 * @param {readonly string[]} packages
 */
export function installSystemPackages(packages) {
  if (packages.length === 0) return;
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is dpkg's own syntax.
  const listing = outputOf('dpkg-query', ['--show', '--showformat=${Package} ${db:Status-Status}\n', ...packages]);
  if (listing === undefined) {
    step(`This system has no dpkg. If a step fails, install its equivalents of: ${packages.join(' ')}`);
    return;
  }
  const installed = new Set(listing.split('\n'));
  const missing = packages.filter((name) => !installed.has(`${name.split(':')[0]} installed`) && !hasAlternative(name));
  if (missing.length === 0) return;

  const install = ['install', '--yes', '--no-install-recommends', ...missing];
  const architectures = new Set(missing.flatMap((name) => name.split(':').slice(1)));
  const commands = [
    ...[...architectures].map((architecture) => `sudo dpkg --add-architecture ${architecture}`),
    'sudo apt-get update',
    `sudo apt-get ${install.join(' ')}`,
  ];
  const remedy = `Run this, and then try again:\n\n  ${commands.join(' && ')}\n`;
  const asRoot = rootPrefix();
  if (!asRoot) throw new SetupError(`Some system packages are missing. ${remedy}`);

  step(`Installing system packages: ${missing.join(' ')}`);
  for (const architecture of architectures) run([...asRoot, 'dpkg', '--add-architecture', architecture]);
  /** @param {string[]} args */
  const apt = (args) =>
    run([...asRoot, 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-q', '-o', 'DPkg::Lock::Timeout=300', ...args]);
  try {
    apt(['update']);
  } catch {
    // One unreachable source fails the update, and the packages may well come from another.
    step('Not every package list could be updated');
  }
  try {
    apt(install);
  } catch {
    throw new SetupError(`The system packages could not be installed. ${remedy}`);
  }
}

/**
 * The words that run a command as root, with variables set. Undefined if set-up may not.
 * @returns {[string, ...string[]] | undefined}
 */
function rootPrefix() {
  if (process.env.OUTRIGGER_NO_SYSTEM_INSTALL) return undefined;
  if (process.getuid?.() === 0) return ['env'];
  const works = isOnPath('sudo') && outputOf('sudo', ['--non-interactive', 'id', '-u'])?.trim() === '0';
  return works ? ['sudo', '--non-interactive', '--preserve-env=http_proxy,https_proxy', 'env'] : undefined;
}
