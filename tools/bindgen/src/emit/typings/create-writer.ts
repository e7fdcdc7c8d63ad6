import type { Catalog } from '#client';
import { inbound } from './inbound.js';
import { outbound, typeArgument } from './outbound.js';
import { TypeNames } from './type-names.js';
import type { Writer } from './writer.js';

export function createWriter(catalog: Catalog): Writer {
  const writer: Writer = {
    catalog,
    names: new TypeNames(catalog),
    native: catalog.contract.library?.$case !== 'dotnet',
    out: (type, site) => outbound(writer, type, site),
    in: (type, site) => inbound(writer, type, site),
    argument: (type, site) => typeArgument(writer, type, site),
  };
  return writer;
}
