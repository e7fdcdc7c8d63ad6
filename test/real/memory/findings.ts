import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { CHECK_FOLDER_VARIABLE, readReport } from '#client';
import { scratchDirectory } from '../../harness/index.js';

/** Runs `use` with a client whose host checks, as under `outrigger check`, and gives what that found. */
export async function findingsOf(binding, use: (lib) => Promise<void>) {
  const folder = scratchDirectory();
  vi.stubEnv(CHECK_FOLDER_VARIABLE, folder);
  const lib = await binding.launch().finally(() => vi.unstubAllEnvs());
  try {
    await use(lib);
  } finally {
    await lib.$close();
  }
  const [report] = readdirSync(folder).filter((name) => name.endsWith('.jsonl'));
  return readReport(join(folder, report)).findings;
}
