import { resolve } from 'node:path';

/** The installed package's folder, which holds `apps/` and `proto/`. */
export const packageRoot = resolve(__dirname, '../../../..');
