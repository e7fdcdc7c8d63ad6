// Lists the public names of a built `outrigger` package, so that two versions can be compared.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compilers } from '../harness/compilers.js';
import { runNode } from '../harness/index.js';

// TypeScript 7 has no JavaScript API, so TypeScript 5 reads the declarations.
const ts = createRequire(compilers['TypeScript 5'])('../lib/typescript.js');

/** Hints nest without end. This depth reaches the hints of a callback's own parameters. */
const MAX_DEPTH = 8;

/** The values that an entry point gives to `import` and to `require`. */
export async function runTimeNames(packageFolder: string, specifier: string): Promise<string[]> {
  const script = `
    import(process.argv[1]).then((imported) => {
      for (const name of Object.keys(imported)) console.log('import', name);
      for (const name of Object.keys(require(process.argv[1]))) console.log('require', name);
    });`;
  const output = await outputOf(packageFolder, ['--input-type=commonjs', '--eval', script, specifier]);
  // These two come from Node's CommonJS interoperation, not from the package.
  return output.split('\n').filter((line) => !/^import (default|__esModule)$/.test(line));
}

/**
 * What an entry point declares: each export, the properties inside it at any depth, and the strings
 * that each may be. Examples are `LaunchOptions.restart.maxAttempts` and `ErrorCode = "crashed"`.
 */
export function declaredNames(packageFolder: string, specifier: string): string[] {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ESNext, types: [] };
  const { resolvedModule } = ts.resolveModuleName(specifier, join(packageFolder, 'main.ts'), options, ts.sys);
  const program = ts.createProgram([resolvedModule.resolvedFileName], options);
  const checker = program.getTypeChecker();
  const names = new Set<string>();

  const isBuiltIn = (type) =>
    type.symbol?.declarations?.some(
      (declaration) =>
        ts.isInterfaceDeclaration(declaration) && program.isSourceFileDefaultLibrary(declaration.getSourceFile()),
    );

  function visit(type, path: string, depth: number) {
    names.add(path);
    if (depth > MAX_DEPTH) return;
    if (type.isStringLiteral()) {
      names.add(`${path} = "${type.value}"`);
    } else if (type.isUnionOrIntersection()) {
      for (const part of type.types) visit(part, path, depth);
    } else if (checker.isArrayLikeType(type)) {
      visit(type.getNumberIndexType() ?? checker.getNeverType(), `${path}[]`, depth + 1);
    } else if (type.flags & ts.TypeFlags.Object && !isBuiltIn(type)) {
      for (const property of type.getProperties()) {
        visit(checker.getTypeOfSymbol(property), `${path}.${checker.symbolToString(property)}`, depth + 1);
      }
      if (type.getStringIndexType()) visit(type.getStringIndexType(), `${path}.*`, depth + 1);
    }
  }

  const module = checker.getSymbolAtLocation(program.getSourceFile(resolvedModule.resolvedFileName));
  for (const exported of checker.getExportsOfModule(module)) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    names.add(exported.name);
    if (symbol.flags & ts.SymbolFlags.Type) visit(checker.getDeclaredTypeOfSymbol(symbol), exported.name, 0);
  }
  return [...names];
}

/** Each command, and each flag and environment variable that its `--help` lists. */
export async function commandLineNames(packageFolder: string): Promise<string[]> {
  const helpOf = (...command: string[]) =>
    outputOf(packageFolder, ['tools/cli/bin/outrigger.js', ...command, '--help']);

  const overview = await helpOf();
  const commands = /^Commands:\n((?: .*\n)+)/m.exec(overview)[1].match(/(?<=^ {2})\w[\w-]*/gm);
  const names = [...commands, ...optionsIn(overview)];
  for (const command of commands) {
    names.push(...optionsIn(await helpOf(command)).map((option) => `${command} ${option}`));
  }
  return names;
}

function optionsIn(help: string): string[] {
  const flags = help.match(/(?<=^ {2}(?:-\w, )?)--?\w[\w-]*/gm) ?? [];
  const variables = help.match(/\bOUTRIGGER_\w+/g) ?? [];
  return [...flags, ...variables];
}

async function outputOf(cwd: string, args: string[]) {
  const { code, stdout, stderr } = await runNode(args, { cwd });
  if (code !== 0) throw new Error(`\`node ${args.join(' ')}\` exited with ${code} in ${cwd}:\n${stderr}`);
  return stdout;
}
