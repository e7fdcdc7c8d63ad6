import { readdirSync } from 'node:fs';

/** The names in a folder, or none if it cannot be read. */
export function entriesOf(folder: string): string[] {
  return unsortedEntriesOf(folder).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
}

/** As `entriesOf`, and much faster for a large folder. */
export function unsortedEntriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
