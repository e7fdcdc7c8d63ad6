import type { Catalog } from '#client';
import type { CallStyle } from '../javascript/call-style.js';
import { argumentType } from './argument-types.js';
import { resultType, typeArgument } from './result-types.js';
import { TypeNames } from './type-names.js';
import type { TypeWriter } from './type-writer.js';

/** Makes the `TypeWriter` for a contract. */
export function createTypeWriter(catalog: Catalog, style: CallStyle): TypeWriter {
  const writer: TypeWriter = {
    catalog,
    names: new TypeNames(catalog),
    style,
    native: catalog.contract.library?.$case !== 'dotnet',
    resultType: (type, site) => resultType(writer, type, site),
    argumentType: (type, site) => argumentType(writer, type, site),
    typeArgument: (type, site) => typeArgument(writer, type, site),
  };
  return writer;
}
