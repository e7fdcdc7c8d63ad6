import type { Output } from './output.js';

/** The function that the host opens a shim with. It knows each class that has `what()` without being a std::exception. */
export function exportEntryPoint(output: Output): void {
  const describers = [...output.classes.all.values()].flatMap(({ source }) => {
    const hasWhat = source.functions.some(({ name, access }) => name === 'what' && access === 'public');
    if (!hasWhat || source.traits?.exception) return [];
    const describe = () =>
      output.export({
        name: `${source.spelling} describe`,
        result: 'const char*',
        parameters: [],
        body: [`return outrigger::what<${source.spelling}>();`],
        cannotThrow: true,
      });
    return output.attempt(undefined, describe) ?? [];
  });
  const symbol = 'outrigger_shim_open_v1';
  const code = [
    ...describers.map((name) => `OUTRIGGER_EXPORT const char* ${name}();`),
    `OUTRIGGER_EXPORT const outrigger_shim_api* ${symbol}(const outrigger_host_api* host) {`,
    `  static const outrigger::Describer describers[] = {${[...describers, 'nullptr'].join(', ')}};`,
    '  return outrigger::open(host, describers);',
    '}',
  ].join('\n');
  output.addPiece({ symbol, code });
}
