import type { Catalog } from '../contract/catalog.js';
import { visibleParameters } from '../contract/parameters.js';
import type { Member } from '../generated/outrigger/v1/contract.js';

/** The verbs of functions that free something, the likeliest first. */
const VERBS = ['unref', 'free', 'destroy', 'delete', 'release', 'dispose', 'close', 'finalize', 'done'];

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
    const verb = VERBS.findIndex((each) => member.name.toLowerCase().includes(each));
    const types = visibleParameters(member.signature).map(({ parameter }) => parameter.type);
    const freed = types.findLastIndex((type) => targetOf(catalog, type) === target);
    if (verb < 0 || member.instance || freed < 0 || (target === 0 && !/free(_r)?$/i.test(member.name))) return [];
    // One that takes a context, such as `destroy_r(context, object)`, goes with a maker that takes it too.
    const others = types.toSpliced(freed, 1);
    const fits = others.every((type) => makerTypes.has(type) && catalog.kind(type).$case === 'pointer');
    const rank = [-others.length, -sharedPrefix(member.name, maker.name), verb, member.name.length];
    return fits && (target !== 0 || sharedPrefix(member.name, maker.name) > 1) ? { member, others, rank } : [];
  });
  const [best] = candidates.sort((a, b) => a.rank.map((each, at) => each - (b.rank[at] ?? 0)).find(Boolean) ?? 0);
  return best && { member: best.member, takesOnePointer: best.others.length === 0 };
}

/** The struct that a type points to, or 0 if it points to anything else. Undefined unless it is a pointer. */
export function targetOf(catalog: Catalog, type: number): number | undefined {
  const kind = catalog.kind(type);
  if (kind.$case === 'text' || kind.$case === 'sequence') return 0;
  if (kind.$case !== 'pointer') return undefined;
  return catalog.classOf(kind.value.target) ? kind.value.target : 0;
}

function sharedPrefix(first: string, second: string): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}
