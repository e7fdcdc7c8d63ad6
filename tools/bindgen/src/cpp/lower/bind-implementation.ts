import { Implementable, Signature } from '#client';
import { UnbindableError } from '../../errors/unbindable-error.js';
import { inferLengths } from '../../inference/infer-lengths.js';
import { symbolFor } from '../../shim/piece.js';
import { type CppClass, type CppFunction, spell } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';
import type { BoundClass } from './class-table.js';
import { marshalPrototype } from './marshal-type.js';
import { signatureOf, writtenParameters } from './overloads.js';

/** A virtual method that the client can implement, with the marshallers of its signature. */
interface Override {
  readonly method: CppFunction;
  readonly marshalled: ReturnType<typeof marshalPrototype>;
}

/**
 * Generates a subclass whose virtual methods call the client, so that a JavaScript object can
 * implement the class.
 */
export function bindImplementation(builder: BindingBuilder, { source, type, index }: BoundClass): void {
  const { isOwn, traits } = source;
  if (!isOwn || !traits?.polymorphic || traits.exception) return;
  builder.attempt(traits.abstract && source.isSelected ? `${source.spelling} (implementing it)` : undefined, () => {
    if (!traits.subclassable) {
      throw new UnbindableError('a subclass cannot construct it without arguments');
    }
    const overrides = overridable(builder, source).flatMap((method): Override | [] => {
      const prototype = { result: method.result, parameters: method.parameters.map((each) => each.type) };
      const override = () => ({ method, marshalled: marshalPrototype(builder, prototype) });
      return method.virtuality === 'pure' ? override() : (builder.attempt(undefined, override) ?? []);
    });
    if (overrides.length === 0) return;
    const subclass = symbolFor(`${source.spelling} implementation`);
    const symbol = builder.export({
      name: `${source.spelling} implement`,
      preamble: subclassSource(subclass, source.spelling, overrides),
      result: `${source.spelling}*`,
      parameters: ['void* const* functions'],
      body: [`return outrigger::implement<${source.spelling}, ${subclass}>(functions);`],
    });
    const members = overrides.map(({ method, marshalled }) => {
      const { name, doc } = method;
      const parameters = marshalled.parameters.map(({ type }, at) => ({ name: method.parameters[at]?.name, type }));
      const overload = name + writtenParameters(method);
      const signature = Signature.fromPartial({ parameters, result: marshalled.result.type });
      const inferences = inferLengths(builder.types, signature, new Map());
      return builder.addMember({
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

/**
 * Lists the final overrider of each virtual method. A private one is left out unless it is pure,
 * because the subclass could not fall back on it.
 */
function overridable(builder: BindingBuilder, source: CppClass): CppFunction[] {
  const nearest = new Map<string, CppFunction>();
  for (const method of builder.classes.lineage(source).flatMap(({ functions }) => functions)) {
    if (method.virtuality !== 'none' && !nearest.has(signatureOf(method))) {
      nearest.set(signatureOf(method), method);
    }
  }
  return [...nearest.values()].filter(
    ({ virtuality, access, isVariadic }) =>
      virtuality === 'pure' || (virtuality === 'virtual' && access !== 'private' && !isVariadic),
  );
}

/** Writes the subclass, which holds one callback for each method. */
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

/** Writes one override. It calls the base's method if the client supplied none. */
function overrideSource({ method, marshalled }: Override, index: number): string[] {
  const { callee, owner, parameters, result, isConst, refQualifier, isNoexcept, virtuality } = method;
  const declared = parameters.map(({ type }, at) => `${spell(type)} a${at}`).join(', ');
  const forwarded = parameters.map((_, at) => `std::forward<decltype(a${at})>(a${at})`).join(', ');
  const qualifiers = [isConst && 'const', refQualifier, isNoexcept && 'noexcept', 'override'].filter(Boolean).join(' ');
  const codecs = [marshalled.result, ...marshalled.parameters].map(({ codec }) => codec).join(', ');
  const callback = `outrigger_callbacks[${index}]`;
  return [
    `${callee.startsWith('operator ') ? '' : `${spell(result)} `}${callee}(${declared}) ${qualifiers} {`,
    ...(virtuality === 'pure' ? [] : [`  if (!${callback}) return ${owner}::${callee}(${forwarded});`]),
    `  return ${callback}.call<${!isNoexcept}, ${codecs}>(${forwarded});`,
    '}',
  ];
}
