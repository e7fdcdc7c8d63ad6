import { didYouMean } from '#bindgen';
import { type Catalog, type Constant, type Member, MemberKind, safeName } from '#client';

/** What `call` was asked for. */
export interface Target {
  /** The keys that lead to it from the client. */
  readonly path: readonly string[];
  /** Empty for a property, a variable or a constant, which is read. */
  readonly overloads: readonly Member[];
}

export function findTarget(catalog: Catalog, name: string): Target {
  const { members, constants } = catalog.contract;
  const pathOf = (item: Member | Constant, key = item.name) =>
    [...catalog.pathOf(item).slice(0, -1), key].map(safeName);
  const offered = members.filter(({ hidden }) => !hidden);
  const named = offered.flatMap((member) => {
    const path = [pathOf(member), pathOf(member, member.overload)].find((keys) => keys.join('.') === name);
    return path ? { member, path } : [];
  });
  const reachable = named.filter(({ member }) => !member.instance && member.kind !== MemberKind.EVENT);
  if (reachable[0]) {
    const isCalled = ({ kind }: Member) => kind === MemberKind.UNSPECIFIED || kind === MemberKind.CONSTRUCTOR;
    return { path: reachable[0].path, overloads: reachable.map(({ member }) => member).filter(isCalled) };
  }
  const constant = constants.map((item) => pathOf(item)).find((path) => path.join('.') === name);
  if (constant) return { path: constant, overloads: [] };
  if (named[0]) {
    const what = named[0].member.instance ? 'belongs to an object' : 'is an event';
    throw new Error(`${name} ${what}, so one call cannot reach it. Use it from a script.`);
  }

  const skipped = catalog.contract.skipped.find((item) => item.name === name);
  if (skipped) throw new Error(`${name} is not bound: ${skipped.reason}`);
  const known = [...offered, ...constants].map((item) => pathOf(item).join('.'));
  const qualified = known.find((candidate) => candidate.endsWith(`.${name}`));
  throw new Error(
    `'${catalog.contract.name}' has no member '${name}'.` +
      (didYouMean(qualified ?? name, known) || ' `outrigger inspect` lists its members.'),
  );
}
