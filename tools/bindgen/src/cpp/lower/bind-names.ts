import { Constant, numerics, type Primitive } from '#client';
import { qualifiedName } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';

/** As everywhere, only a 64-bit integer is a `bigint`. */
export function integerConstant(value: bigint, primitive: Primitive): Constant['value'] {
  return numerics.get(primitive)?.bytes === 8
    ? { $case: 'bigInteger', value: String(value) }
    : { $case: 'number', value: Number(value) };
}

export function bindEnumerators(builder: BindingBuilder): void {
  for (const enumeration of builder.library.enums) {
    const owner = builder.classes.enums.get(enumeration.spelling);
    const places = [
      ...(owner === undefined ? [] : [{ owner }]),
      ...(enumeration.isScoped ? [] : [builder.placeOf(enumeration)]),
    ];
    for (const place of places) {
      for (const { name, value, doc } of enumeration.enumerators) {
        const constant = { ...place, name, doc, value: integerConstant(value, enumeration.underlying) };
        builder.constants.push(Constant.fromPartial(constant));
      }
    }
  }
}

/** `$alloc`, `$cast` and hints name a type as C++ does. */
export function bindAliases(builder: BindingBuilder): void {
  const { all, enums } = builder.classes;
  const indexes = new Map([...[...all].map(([spelling, { index }]) => [spelling, index] as const), ...enums]);
  for (const alias of builder.library.aliases) {
    const index = indexes.get(alias.target);
    if (index !== undefined) indexes.set(qualifiedName(alias), index);
  }
  for (const [name, type] of indexes) builder.aliases.push({ name: builder.library.publicName(name), type });
}
