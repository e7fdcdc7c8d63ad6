import { type Command, Option } from 'commander';
import type { BindFlags } from '../bind/plan-bindings.js';

const gather = (value: string, earlier: string[] = []) => [...earlier, value];

export function registerBind(program: Command): void {
  program
    .command('bind')
    .summary('make a typed binding for a library')
    .description(
      'Makes a typed binding for a library. With no name, makes all that outrigger.config.ts lists. ' +
        "Options replace the same keys of that binding's entry there. Those marked * can be repeated.",
    )
    .argument('[names...]', 'the bindings to make')
    .optionsGroup('C and C++:')
    .option('--header <file>', '* a header: a path, or a name as in #include <…>', gather)
    .option('--library <library>', '* a short name (z, kernel32), a soname (libz.so.1) or a path', gather)
    .addOption(new Option('--language <language>', 'the language of the headers').choices(['c', 'c++']))
    .option('-I, --include-dir <dir>', '* a folder to search for headers', gather)
    .option('-D, --define <name[=value]>', '* a macro to define', gather)
    .option('--pkg-config <name>', '* take flags and libraries from this package', gather)
    .option('--flag <flag>', '* a further compiler flag, as in --flag=-std=c++20', gather)
    .option('--encoding <name>', "the code page of the library's narrow text, such as 1252 or shift_jis")
    .addOption(new Option('--abi <abi>', "a DLL's compiler, if the file misleads").choices(['microsoft', 'gnu']))
    .addOption(
      new Option('--windows-headers <kind>', 'where windows.h comes from (default: what is installed)').choices([
        'sdk',
        'mingw',
        'built-in',
      ]),
    )
    .optionsGroup('.NET:')
    .option('--nuget <package[@version]>', '* a NuGet package', gather)
    .option('--assembly <file>', '* a built assembly', gather)
    .option('--project <file>', 'a project to build')
    .option('--expose <type>', '* a framework type to bind as well', gather)
    .optionsGroup('Options:')
    .option('--runtime <id>', "the platform to bind for, such as win-x86 (default: a DLL's own, or this one)")
    .option('--include <pattern>', '* bind only what matches', gather)
    .option('--exclude <pattern>', '* leave out what matches', gather)
    .option('--sync', 'also write sync.js, whose calls return their values')
    .option('--out <dir>', "the binding's folder (default: bindings/<name>)")
    .option('--config <file>', 'the config file (default: the nearest outrigger.config.ts)')
    .option('--check', 'change nothing, and fail if a binding is stale')
    .option('--json', 'print { name, bound, skipped } as one line for each binding')
    .addHelpText(
      'after',
      `
Examples:
  $ outrigger bind player --header PlayerSDK.h --library ./vendor/PlayerSDK.dll
  $ outrigger bind kernel --header windows.h --library kernel32 --runtime win-x86
  $ outrigger bind zlib --header zlib.h --library z
  $ outrigger bind xml --header tinyxml2.h --library tinyxml2 --language c++
  $ outrigger bind md --nuget Markdig@1.6.0
  $ outrigger bind --check`,
    )
    .action(async (names: string[], flags: BindFlags) => {
      const { runBind } = await import('../bind/run-bind.js');
      await runBind(names, flags);
    });
}
