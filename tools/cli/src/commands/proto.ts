import type { Command } from 'commander';
import { findBinding } from '../lookup/find-binding.js';

const examples = `
Examples:
  $ outrigger proto zlib             writes proto/zlib/v1/zlib.proto
  $ outrigger proto zlib --check     fails if that file is out of date`;

export function registerProto(program: Command): void {
  program
    .command('proto')
    .description('write a typed .proto for a library, keeping the field numbers of the last one')
    .argument('<binding>', "a binding's name or folder")
    .option('--out <folder>', "the root of the .proto's package folders", 'proto')
    .option('--check', 'write nothing, and fail if the file is out of date')
    .option('--json', 'print { file, rpcs, skipped: [{ name, reason }] }')
    .addHelpText('after', examples)
    .action(writeBindingProto);
}

async function writeBindingProto(binding: string, options: { out: string; check?: boolean; json?: boolean }) {
  const { planProto, writeProto } = await import('#gateway');
  const file = planProto((await findBinding(binding)).contract, options.out);
  if (options.check && file.state !== 'current') {
    console.error(`${file.path} is ${file.state}. Run \`outrigger proto\` without --check.`);
    process.exitCode = 1;
    return;
  }
  if (file.state !== 'current') writeProto(file);

  const { services, skipped } = file.schema;
  const rpcs = services.reduce((sum, service) => sum + service.rpcs.length, 0);
  if (options.json) return console.log(JSON.stringify({ file: file.path, rpcs, skipped }));
  console.log(`${file.path}: ${rpcs} RPCs in ${services.length} services.`);
  if (skipped.length > 0) console.log('Not expressed:');
  for (const { name, reason } of skipped) console.log(`  ${name}: ${reason}`);
}
