import type { Command } from 'commander';
import { findBinding } from '../lookup/find-binding.js';

export function registerInspect(program: Command): void {
  program
    .command('inspect')
    .summary('list what a binding offers')
    .description('Lists the members and constants of a binding, what was inferred about each, and what was skipped.')
    .argument('<binding>', "a binding's name or folder")
    .argument('[filter]', 'only names that hold this text, in any case; with a *, names that match it whole')
    .option('--skipped', 'only what was skipped, with the reasons')
    .option('--json', 'print { name, language, digest, members, constants, skipped }')
    .addHelpText(
      'after',
      `
Examples:
  $ outrigger inspect zlib
  $ outrigger inspect zlib 'deflate*'
  $ outrigger inspect ./bindings/md --skipped`,
    )
    .action(async (binding: string, filter: string | undefined, flags: { skipped?: boolean; json?: boolean }) => {
      const { contract } = await findBinding(binding);
      const { listContract } = await import('../inspect/list-contract.js');
      const { formatListing } = await import('../inspect/format-listing.js');
      const all = listContract(contract, filter);
      const listing = flags.skipped ? { ...all, members: [], constants: [] } : all;
      if (filter !== undefined && listing.members.length + listing.constants.length + listing.skipped.length === 0) {
        const advice = contract.library?.$case === 'native' ? ' A function-like macro needs the `macros` hint.' : '';
        throw new Error(
          `Nothing ${flags.skipped ? 'skipped ' : ''}in '${contract.name}' matches '${filter}'.${advice}`,
        );
      }
      console.log(flags.json ? JSON.stringify(listing) : formatListing(listing));
    });
}
