import { Constant, numerics, type Primitive } from '#client';
import { qualifiedName } from '../model.js';
import type { Output } from './output.js';

/** As everywhere, only a 64-bit integer is a `bigint`. */
export function integerConstant(value: bigint, primitive: Primitive): Constant['value'] {
  return numerics.get(primitive)?.bytes === 8
    ? { $case: 'bigInteger', value: String(value) }
    : { $case: 'number', value: Number(value) };
}

export function bindEnumerators(output: Output): void {
  for (const enumeration of output.library.enums) {
    const owner = output.classes.enums.get(enumeration.spelling);
    const places = [
      ...(owner === undefined ? [] : [{ owner }]),
      ...(enumeration.isScoped ? [] : [output.placeOf(enumeration)]),
    ];
    for (const place of places) {
      for (const { name, value, doc } of enumeration.enumerators) {
        const constant = { ...place, name, doc, value: integerConstant(value, enumeration.underlying) };
        output.constants.push(Constant.fromPartial(constant));
      }
    }
  }
}

/** `$alloc`, `$cast` and hints name a type as C++ does. */
export function bindAliases(output: Output): void {
  const { all, enums } = output.classes;
  const indexes = new Map([...[...all].map(([spelling, { index }]) => [spelling, index] as const), ...enums]);
  for (const alias of output.library.aliases) {
    const index = indexes.get(alias.target);
    if (index !== undefined) indexes.set(qualifiedName(alias), index);
  }
  for (const [name, type] of indexes) output.aliases.push({ name: output.library.publicName(name), type });
}
