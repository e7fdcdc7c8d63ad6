import { type CppClass, type CppType, referent } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';

const ERROR_CLASS = /err(or)?|exception|(?<!de)fault|failure/i;
/** The usual names of the member that holds an error's message, the likeliest first. */
const TEXT_NAMES = [/^(get_?)?(error_?)?(message|msg)$/i, /^(get_?)?(error_?)?(text|description|reason|string)$/i];

/**
 * Adds the function that the host calls to open the shim. It registers a describer for each error
 * class that does not derive from `std::exception`, so that its message reaches the client.
 */
export function exportEntryPoint(builder: BindingBuilder): void {
  const depthOf = (source: CppClass) => builder.classes.lineage(source).length;
  // Derived classes come first, because a base's describer would catch them too.
  const classes = [...builder.classes.all.values()].map(({ source }) => source).sort((a, b) => depthOf(b) - depthOf(a));
  const describers = classes.flatMap((source) => {
    const text = source.traits?.exception ? undefined : textOf(source);
    if (text === undefined) return [];
    const describe = () =>
      builder.export({
        name: `${source.spelling} describe`,
        result: 'const char*',
        parameters: [],
        body: [
          `return outrigger::describe<${source.spelling}>([](auto& error) -> decltype(auto) { return (error.${text}); });`,
        ],
        cannotThrow: true,
      });
    return builder.attempt(undefined, describe) ?? [];
  });
  const symbol = 'outrigger_shim_open_v1';
  const code = [
    ...describers.map((name) => `OUTRIGGER_EXPORT const char* ${name}();`),
    `OUTRIGGER_EXPORT const outrigger_shim_api* ${symbol}(const outrigger_host_api* host) {`,
    `  static const outrigger::Describer describers[] = {${[...describers, 'nullptr'].join(', ')}};`,
    '  return outrigger::open(host, describers);',
    '}',
  ].join('\n');
  builder.addPiece({ symbol, code });
}

/** The call or the field that gives an error's text. */
function textOf({ name, functions, variables }: CppClass): string | undefined {
  const methods = functions.filter(({ form, access }) => form === 'method' && access === 'public');
  if (methods.some((method) => method.name === 'what')) return 'what()';
  if (!ERROR_CLASS.test(name)) return undefined;
  const texts = [
    ...methods
      .filter(({ parameters, result }) => parameters.length === 0 && isText(result))
      .map((each) => `${each.name}()`),
    ...variables.filter(({ place, type }) => place && isText(type)).map((each) => each.name),
  ];
  return TEXT_NAMES.flatMap((pattern) => texts.filter((text) => pattern.test(text.replace('()', ''))))[0];
}

function isText(type: CppType): boolean {
  const value = type.kind === 'array' ? type.element : referent(type);
  return 'unit' in value && value.unit === 1 && (value.kind === 'text' || value !== type);
}
