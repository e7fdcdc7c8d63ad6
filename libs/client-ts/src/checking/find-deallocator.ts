import type { Catalog } from '../contract/catalog.js';
import { visibleParameters } from '../contract/parameters.js';
import { type Member, Storage } from '../generated/outrigger/v1/contract.js';

/**
 * The names of functions that free something, the likeliest first. A verb such as `close` says less,
 * and less again in the middle of a name, as in `close_path`.
 */
const NAMES = [
  /unref$/i,
  /(free|destroy|delete)(_r)?$/i,
  /free|destroy|delete/i,
  /(release|dispose|close|finalize|done|clear)$/i,
  /release|dispose|close|finalize|done/i,
];

/** A function that seems to free something. A hint can only name it if it `takesOnePointer`. */
export interface Deallocator {
  readonly member: Member;
  readonly takesOnePointer: boolean;
}

/**
 * Guesses from names and types which function frees what `maker` gives. `target` is the struct that
 * it points to, or 0 for plain memory.
 */
export function findDeallocator(catalog: Catalog, maker: Member, target: number): Deallocator | undefined {
  const makerTypes = new Set(visibleParameters(maker.signature).map(({ parameter }) => parameter.type));
  const candidates = catalog.contract.members.flatMap((member) => {
    const verb = NAMES.findIndex((pattern) => pattern.test(member.name));
    const types = visibleParameters(member.signature).map(({ parameter }) => parameter.type);
    if (verb < 0 || member.instance || targetOf(catalog, types.at(-1) ?? 0) !== target) return [];
    if (target === 0 && !isGeneralFree(member.name, maker.name)) return [];
    // One that takes a context, such as `destroy_r(context, object)`, goes with a maker that takes it too.
    const others = types.slice(0, -1);
    const rank = [-others.length, verb, -sharedPrefix(member.name, maker.name), member.name.length];
    return others.every((type) => makerTypes.has(type) && targetOf(catalog, type)) ? { member, others, rank } : [];
  });
  const [best] = candidates.sort((a, b) => a.rank.map((each, at) => each - (b.rank[at] ?? 0)).find(Boolean) ?? 0);
  return best && { member: best.member, takesOnePointer: best.others.length === 0 };
}

/** The struct that a type points to, or 0 if it points to anything else. Undefined unless it is a pointer. */
export function targetOf(catalog: Catalog, type: number): number | undefined {
  const kind = catalog.kind(type);
  if (kind.$case === 'text' || kind.$case === 'sequence') return kind.value.storage === Storage.POINTER ? 0 : undefined;
  if (kind.$case === 'optional') return catalog.classOf(kind.value.value) ? kind.value.value : 0;
  if (kind.$case !== 'pointer') return undefined;
  return catalog.classOf(kind.value.target) ? kind.value.target : 0;
}

/** Whether a name is the library's prefix and then `free`, as `sqlite3_free` is for `sqlite3_mprintf`. */
function isGeneralFree(name: string, maker: string): boolean {
  const prefix = /^(.+?)_?free(_r)?$/i.exec(name)?.[1];
  return prefix !== undefined && maker.startsWith(prefix);
}

function sharedPrefix(first: string, second: string): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}
