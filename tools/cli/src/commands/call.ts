import { type Command, InvalidArgumentError } from 'commander';
import type { CallFlags } from '../call/run-call.js';
import { platformFlags } from '../serve/flags.js';

export function registerCall(program: Command): void {
  const command = program
    .command('call')
    .summary('call one member, and print the result as JSON')
    .description(
      'Calls a function or a static method, or reads a property or a constant, and prints the result as JSON.',
    )
    .argument('<binding>', "a binding's name or folder")
    .argument('<member>', 'a dotted name, or the name of one overload')
    .argument('[arguments...]', 'one JSON value for each parameter, or one array of them all')
    .option('--connect <address>', 'call a served host instead of launching one; the token is OUTRIGGER_TOKEN')
    .option('--timeout <ms>', 'give up after this many milliseconds', milliseconds)
    .addHelpText(
      'after',
      `
Arguments beyond plain JSON:
  any other text               a string, or the constant of that name where a number goes
  18446744073709551615, 5n     a bigint
  {"$utf8": "abc"}             bytes; also $hex, $base64, and $file with a path
  {"$zeros": 64}               a buffer for the library to fill, which is printed afterwards
  {"$ref": 64}                 a ref, which is printed afterwards; {"$ref": null} starts at zero
  {"$date": "2024-01-31"}      a Date
  {"$map": [[1, "one"]]}       a Map

Examples:
  $ outrigger call zlib crc32 0 123456789
  $ outrigger call zlib compress '{"$zeros": 32}' '{"$ref": 32}' hello
  $ outrigger call md Markdig.Markdown.ToHtml '# Hi'
  $ outrigger call kernel GetTickCount --command wine`,
    )
    .action(async (binding: string, member: string, words: string[], flags: CallFlags) => {
      const { runCall } = await import('../call/run-call.js');
      await runCall(binding, member, words, flags);
    });
  for (const option of platformFlags()) command.addOption(option);
}

function milliseconds(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Give a whole number above zero.');
  return Number(text);
}
