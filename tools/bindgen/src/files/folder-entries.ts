import { readdirSync } from 'node:fs';

/** The names in a folder, or none if it cannot be read. */
export function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  } catch {
    return [];
  }
}
