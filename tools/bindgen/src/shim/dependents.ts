import type { LinkSymbol, LinkTables } from '#client';

/**
 * Finds every global symbol that needs one of the `missing` symbols, however indirectly, and maps
 * it to the one that it needs. The search does not continue past the symbols in `stops`.
 *
 * The linker only names the function that holds a reference, which is often an inline function that
 * a piece calls. Units are compiled with a section for each function, so their relocations form a
 * call graph.
 */
export function findDependents(
  objects: readonly LinkTables[],
  missing: ReadonlySet<string>,
  stops: ReadonlySet<string>,
): Map<string, string> {
  const users = new Map<string, string[]>();
  const connect = (used: string, user: string) => users.get(used)?.push(user) ?? users.set(used, [user]);
  objects.forEach(({ symbols, references }, object) => {
    // A node of the graph is a global symbol or a section. Only a section's key contains a space.
    const sectionNode = (section: number) => `${object} ${section}`;
    const nodeOf = (symbol: LinkSymbol) => (symbol.local ? sectionNode(symbol.section) : symbol.name);
    for (const symbol of symbols) {
      if (!symbol.local && symbol.section !== 0) connect(sectionNode(symbol.section), symbol.name);
    }
    for (const [section, targets] of references) {
      for (const target of new Set(targets)) connect(nodeOf(target), sectionNode(section));
    }
  });

  const needs = new Map([...missing].sort().map((name) => [name, name]));
  for (const [node, cause] of needs) {
    if (stops.has(node)) continue;
    for (const user of users.get(node) ?? []) if (!needs.has(user)) needs.set(user, cause);
  }
  return new Map([...needs].filter(([node]) => !node.includes(' ') && !missing.has(node)));
}
