import { readFileSync } from 'node:fs';

/** The numbers of the first `count` cores that this process may run on. */
export function firstCores(count: number): number[] {
  const list = /^Cpus_allowed_list:\s*(.*)$/m.exec(readFileSync('/proc/self/status', 'utf8'))?.[1] ?? '';
  const cores = parseCoreList(list);
  if (cores.length < count) throw new Error(`This row needs ${count} cores. Choose the other rows with --row.`);
  return cores.slice(0, count);
}

/** Reads Linux's notation, such as `0-2,5`. */
export function parseCoreList(list: string): number[] {
  return list.split(',').flatMap((range) => {
    const [first = 0, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  });
}
