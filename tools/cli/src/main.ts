import { createRequire } from 'node:module';
import { Command } from 'commander';
import { registerBind } from './commands/bind.js';
import { registerCall } from './commands/call.js';
import { registerCheck } from './commands/check.js';
import { registerDoctor } from './commands/doctor.js';
import { registerGateway } from './commands/gateway.js';
import { registerImage } from './commands/image.js';
import { registerInspect } from './commands/inspect.js';
import { registerProto } from './commands/proto.js';
import { registerServe } from './commands/serve.js';
import { reportFailure } from './output/report-failure.js';

/** Runs the command line. Each command loads what it needs when it runs, so that `--help` is instant. */
export async function main(argv: readonly string[]): Promise<void> {
  const { description, version } = createRequire(import.meta.url)('../../../package.json');
  const program = new Command('outrigger')
    .description(description)
    .version(version)
    .showHelpAfterError('Add --help for the options and an example.')
    .addHelpText(
      'after',
      `
Example:
  $ outrigger bind zlib --header zlib.h --library z
  $ outrigger call zlib zlibVersion`,
    );
  registerBind(program);
  registerInspect(program);
  registerCall(program);
  registerCheck(program);
  registerServe(program);
  registerImage(program);
  registerProto(program);
  registerGateway(program);
  registerDoctor(program);

  // A reader such as `head` may leave early, which is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  await program.parseAsync(argv).catch(reportFailure);
}
