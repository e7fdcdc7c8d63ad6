import { Constant, numerics, type Primitive } from '#client';
import { qualifiedName } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';

/** Makes a contract's constant from an integer. Only a 64-bit type gives a `bigint`. */
export function integerConstant(value: bigint, primitive: Primitive): Constant['value'] {
  return numerics.get(primitive)?.bytes === 8
    ? { $case: 'bigInteger', value: String(value) }
    : { $case: 'number', value: Number(value) };
}

/**
 * Adds each enumerator to its enumeration and, unless that is an `enum class`, to the enclosing
 * scope too.
 */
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

/**
 * Adds an alias for each type and typedef, so that `$alloc`, `$cast` and hints can use C++ names.
 */
export function bindAliases(builder: BindingBuilder): void {
  const { all, enums } = builder.classes;
  const indexes = new Map([...[...all].map(([spelling, { index }]) => [spelling, index] as const), ...enums]);
  for (const alias of builder.library.aliases) {
    const index = indexes.get(alias.target);
    if (index !== undefined) indexes.set(qualifiedName(alias), index);
  }
  for (const [name, type] of indexes) {
    builder.aliases.push({ name: builder.library.publicName(name), type });
  }
}
