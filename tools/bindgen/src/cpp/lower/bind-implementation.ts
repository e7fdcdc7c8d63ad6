import { Implementable, Signature } from '#client';
import { Unbindable } from '../../c/unbindable.js';
import { inferLengths } from '../../hints/infer-lengths.js';
import { symbolFor } from '../../shim/piece.js';
import { type CppClass, type CppFunction, spell } from '../model.js';
import type { BoundClass } from './class-table.js';
import { crossPrototype } from './cross.js';
import type { Output } from './output.js';
import { signatureOf, writtenParameters } from './overloads.js';

interface Override {
  readonly method: CppFunction;
  readonly crossed: ReturnType<typeof crossPrototype>;
}

/** Generates a subclass whose virtual methods call the client, so that a plain object can stand for the class. */
export function bindImplementation(output: Output, { source, type, index }: BoundClass): void {
  const { isOwn, traits } = source;
  if (!isOwn || !traits?.polymorphic || traits.exception) return;
  output.attempt(traits.abstract && source.isSelected ? `${source.spelling} (implementing it)` : undefined, () => {
    if (!traits.subclassable) throw new Unbindable('a subclass cannot construct it without arguments');
    const overrides = overridable(output, source).flatMap((method): Override | [] => {
      const prototype = { result: method.result, parameters: method.parameters.map((each) => each.type) };
      const override = () => ({ method, crossed: crossPrototype(output, prototype) });
      return method.virtuality === 'pure' ? override() : (output.attempt(undefined, override) ?? []);
    });
    if (overrides.length === 0) return;
    const subclass = symbolFor(`${source.spelling} implementation`);
    const symbol = output.export({
      name: `${source.spelling} implement`,
      preamble: subclassSource(subclass, source.spelling, overrides),
      result: `${source.spelling}*`,
      parameters: ['void* const* functions'],
      body: [`return outrigger::implement<${source.spelling}, ${subclass}>(functions);`],
    });
    const members = overrides.map(({ method, crossed }) => {
      const { name, doc } = method;
      const parameters = crossed.parameters.map(({ type }, at) => ({ name: method.parameters[at]?.name, type }));
      const overload = name + writtenParameters(method);
      const signature = Signature.fromPartial({ parameters, result: crossed.result.type });
      const inferences = inferLengths(output.types, signature, new Map());
      return output.addMember({
        owner: index,
        name,
        overload,
        instance: true,
        hidden: true,
        signature,
        inferences,
        doc,
      });
    });
    const required = members.filter((_, at) => overrides[at]?.method.virtuality === 'pure');
    type.implementable = Implementable.fromPartial({ members, required, constructor: symbol });
  });
}

/** Each virtual method's last override. A private one is left alone unless it is pure, since it could not be called. */
function overridable(output: Output, source: CppClass): CppFunction[] {
  const nearest = new Map<string, CppFunction>();
  for (const method of output.classes.lineage(source).flatMap(({ functions }) => functions)) {
    if (method.virtuality !== 'none' && !nearest.has(signatureOf(method))) nearest.set(signatureOf(method), method);
  }
  return [...nearest.values()].filter(
    ({ virtuality, access, isVariadic }) =>
      virtuality === 'pure' || (virtuality === 'virtual' && access !== 'private' && !isVariadic),
  );
}

function subclassSource(name: string, base: string, overrides: readonly Override[]): string {
  const functions = overrides.map((_, index) => `functions[${index}]`).join(', ');
  return [
    `struct ${name} final : ${base} {`,
    `  outrigger::Callback outrigger_callbacks[${overrides.length}];`,
    `  explicit ${name}(void* const* functions) : outrigger_callbacks{${functions}} {}`,
    `  ~${name}() { outrigger::forget(outrigger::identity<${base}>(this)); }`,
    ...overrides.flatMap(overrideSource).map((line) => `  ${line}`),
    '};',
  ].join('\n');
}

function overrideSource({ method, crossed }: Override, index: number): string[] {
  const { callee, owner, parameters, result, isConst, refQualifier, isNoexcept, virtuality } = method;
  const declared = parameters.map(({ type }, at) => `${spell(type)} a${at}`).join(', ');
  const forwarded = parameters.map((_, at) => `std::forward<decltype(a${at})>(a${at})`).join(', ');
  const qualifiers = [isConst && 'const', refQualifier, isNoexcept && 'noexcept', 'override'].filter(Boolean).join(' ');
  const codecs = [crossed.result, ...crossed.parameters].map(({ codec }) => codec).join(', ');
  const callback = `outrigger_callbacks[${index}]`;
  return [
    `${callee.startsWith('operator ') ? '' : `${spell(result)} `}${callee}(${declared}) ${qualifiers} {`,
    ...(virtuality === 'pure' ? [] : [`  if (!${callback}) return ${owner}::${callee}(${forwarded});`]),
    `  return ${callback}.call<${!isNoexcept}, ${codecs}>(${forwarded});`,
    '}',
  ];
}
