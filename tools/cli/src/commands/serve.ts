import type { Command } from 'commander';
import { findBinding } from '../lookup/find-binding.js';
import { accessFlags, count, hostFlags, logLevelFlag, setting } from '../serve/flags.js';
import type { ServeOptions } from '../serve/serve-binding.js';

const examples = `
Examples:
  $ outrigger serve zlib --listen unix:/run/app/zlib.sock
  $ outrigger serve zlib --listen 127.0.0.1:0 --token-file token.txt`;

export function registerServe(program: Command): void {
  const command = program
    .command('serve')
    .description("run a binding's host for many clients, which reach it with connect()")
    .argument('<binding>', "a binding's name or folder")
    .addHelpText('after', examples)
    .action(async (binding: string, options: ServeOptions) => {
      const { serveBinding } = await import('../serve/serve-binding.js');
      process.exitCode = await serveBinding(await findBinding(binding), options);
    });
  const options = [
    ...accessFlags(),
    ...hostFlags(),
    setting('--shared-memory <folder|off>', "where clients may share memory (default: a Unix socket's folder)"),
    count('--max-clients <count>', 'clients at once (default: 1024)'),
    count('--max-handles <count>', "one client's handles, callbacks or subscriptions (default: 4000000)"),
    count('--max-queued-calls <count>', "one client's unanswered calls (default: 1000000)"),
    count('--max-queued-bytes <bytes>', 'the size of those calls (default: 4 GiB)'),
    count('--max-value-bytes <bytes>', 'the size of one value (default: 2 GiB)'),
    count('--max-depth <levels>', 'how deep a value may nest (default: 30)'),
    count('--max-memory <bytes>', 'resident memory past which the host exits (default: none)'),
    count('--stuck-ms <ms>', 'a call that runs for longer makes the host unhealthy (default: 60000)'),
    count('--drain-ms <ms>', 'how long calls may finish after SIGTERM (default: 10000)'),
    logLevelFlag(),
  ];
  for (const option of options) command.addOption(option);
}
