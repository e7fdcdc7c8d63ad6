import type { Command } from 'commander';
import { findBinding } from '../lookup/find-binding.js';
import { accessFlags, count, hostFlags, logLevelFlag, setting } from '../serve/flags.js';
import type { GatewayFlags } from '../serve/run-gateway.js';

const examples = `
Examples:
  $ outrigger gateway zlib --listen unix:/run/app/zlib-api.sock
  $ outrigger gateway zlib --listen 127.0.0.1:50051 --token-file token.txt --proto api`;

export function registerGateway(program: Command): void {
  const command = program
    .command('gateway')
    .description('serve the typed gRPC API that `outrigger proto` writes, for clients in any language')
    .argument('<binding>', "a binding's name or folder")
    .addHelpText('after', examples)
    .action(async (binding: string, flags: GatewayFlags) => {
      const { runGateway } = await import('../serve/run-gateway.js');
      await runGateway(await findBinding(binding), flags);
    });
  const options = [
    ...accessFlags(),
    setting('--proto <folder>', 'where `outrigger proto` wrote; its field numbers are served').default('proto'),
    count('--lease-ms <ms>', 'how long a handle may go unused').default(300_000),
    count('--max-message-bytes <bytes>', 'the size of one request').default(64 * 1024 * 1024),
    count('--timeout-ms <ms>', "the longest that a call may take, whatever its caller's deadline (default: none)"),
    count('--kill-after-ms <ms>', 'how long a cancelled call may run on before the host is replaced').default(10_000),
    count('--drain-ms <ms>', 'how long calls may finish after SIGTERM').default(10_000),
    ...hostFlags(),
    logLevelFlag(),
  ];
  for (const option of options) command.addOption(option);
}
