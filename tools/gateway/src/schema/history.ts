import protobuf from 'protobufjs';
import { groupBy } from '#client';
import type { Reserved } from './schema.js';

/** The numbers that an earlier version of a message or an enumeration gave out. */
export interface Numbering {
  readonly used: ReadonlyMap<string, { readonly number: number; readonly shape: string }>;
  readonly reserved: Reserved;
}

/** What an earlier .proto promised its callers. The file is the only record, so there is no lock file to lose. */
export class History {
  readonly #package: protobuf.Namespace | undefined;

  /** Throws if `source` is not a .proto. With none, there is no past. */
  constructor(source?: string) {
    if (source === undefined) return;
    // protobufjs refuses an enumeration's negative reserved numbers, so it is given their two's complements.
    const unsigned = source.replace(/^\s*reserved [^;"]+;/gm, (line) => line.replace(/-\d+/g, (n) => `${+n >>> 0}`));
    const parsed = protobuf.parse(unsigned.replace(/^\uFEFF/, ''), { keepCase: true, alternateCommentMode: true });
    this.#package = parsed.root.define(parsed.package ?? []);
  }

  numbering(name: string): Numbering {
    const found = this.#package?.get(name);
    if (found instanceof protobuf.Type) {
      const used = found.fieldsArray.map((field) => {
        const key = field instanceof protobuf.MapField ? field.keyType : undefined;
        return [field.name, { number: field.id, shape: shapeOf(field.type, field.repeated, key) }] as const;
      });
      return { used: new Map(used), reserved: reservedOf(found.reserved) };
    }
    if (found instanceof protobuf.Enum) {
      const used = Object.entries(found.values).map(([value, number]) => [value, { number, shape: '' }] as const);
      return { used: new Map(used), reserved: reservedOf(found.reserved) };
    }
    return { used: new Map(), reserved: reservedOf() };
  }

  /** A service's RPCs in order, by their comments, which give their origins. */
  rpcs(service: string): Map<string, { readonly name: string }[]> {
    const found = this.#package?.get(service);
    const methods = found instanceof protobuf.Service ? found.methodsArray : [];
    return groupBy(methods, (method) => method.comment ?? '');
  }
}

/** A field keeps its number only while this stays the same. */
export function shapeOf(type: string, repeated: boolean, key: string | undefined): string {
  return key ? `map<${key}, ${type}>` : `${repeated ? 'repeated ' : ''}${type}`;
}

function reservedOf(entries: readonly (number[] | string)[] = []): Reserved {
  return {
    ranges: entries
      .filter((entry) => typeof entry !== 'string')
      .map(([first = 0, last = first]) => [first | 0, last | 0]),
    names: entries.filter((entry) => typeof entry === 'string'),
  };
}
