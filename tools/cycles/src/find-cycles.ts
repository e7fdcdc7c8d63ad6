import type { Dependency } from './dependency.js';

/** One arrow of a cycle, with every dependency that makes it. */
export interface Step {
  from: string;
  to: string;
  dependencies: Dependency[];
}

/** The steps that leave each node, by where they lead. */
type Graph = Map<string, Map<string, Step>>;

/**
 * Finds cycles between the files of a folder, and between its subfolders. A subfolder counts with
 * all that is below it, so `a/x/1 -> b/2` and `b/3 -> a/y/4` make a cycle of `a` and `b`. Beside its
 * subfolders, the folder's own files count as one, which is named `folder/*`.
 *
 * Each file or folder that is on a cycle is in at least one result.
 */
export function findCycles(dependencies: readonly Dependency[]): Step[][] {
  const graph = graphOfSiblings(dependencies);
  const candidates = [...graph.keys()].sort().map((node) => shortestCycleThrough(graph, node));
  const reported = new Set<string>();
  const cycles: Step[][] = [];
  for (const cycle of candidates.sort((a, b) => a.length - b.length)) {
    if (cycle.every(({ from }) => reported.has(from))) continue;
    for (const { from } of cycle) reported.add(from);
    cycles.push(cycle);
  }
  return cycles;
}

/** The text that names a cycle, and lists the dependencies behind each of its steps. */
export function describeCycle(cycle: readonly Step[]): string {
  const names = [...cycle, ...cycle.slice(0, 1)].map(({ from }) => from);
  const details = cycle.flatMap(({ from, to, dependencies }) => [
    `  ${from} -> ${to}`,
    ...dependencies.map(({ description }) => `    ${description}`),
  ]);
  return [names.join(' -> '), ...details].join('\n');
}

function graphOfSiblings(dependencies: readonly Dependency[]): Graph {
  const graph: Graph = new Map();
  for (const dependency of dependencies) {
    const [from, to] = siblingsJoinedBy(dependency);
    if (from === to) continue;
    const steps = graph.get(from) ?? new Map<string, Step>();
    const step = steps.get(to) ?? { from, to, dependencies: [] };
    step.dependencies.push(dependency);
    graph.set(from, steps.set(to, step));
  }
  return graph;
}

/** The two files of one folder, or else the two folders, at which a dependency's paths part. */
function siblingsJoinedBy({ from, to }: Dependency): [string, string] {
  const fromFolder = [...from.slice(0, -1), '*'];
  const toFolder = [...to.slice(0, -1), '*'];
  const depth = fromFolder.findIndex((part, index) => part !== toFolder[index]);
  if (depth < 0) return [from.join('/'), to.join('/')];
  return [fromFolder.slice(0, depth + 1).join('/'), toFolder.slice(0, depth + 1).join('/')];
}

/** Searches breadth first. The result is empty if no cycle passes through `start`. */
function shortestCycleThrough(graph: Graph, start: string): Step[] {
  // A Map's iterator also visits the entries that are added meanwhile, so this is the queue too.
  const routes = new Map<string, Step[]>([[start, []]]);
  for (const [node, route] of routes) {
    for (const step of graph.get(node)?.values() ?? []) {
      if (step.to === start) return [...route, step];
      if (!routes.has(step.to)) routes.set(step.to, [...route, step]);
    }
  }
  return [];
}
