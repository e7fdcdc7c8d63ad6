// `outrigger/config`. It is CommonJS, so that both `import` and `require` work, and at run time it
// loads nothing.
import type { BindingOptions, Config } from './config.js' with { 'resolution-mode': 'import' };

export type { BindingOptions, Config };

/** Gives `outrigger.config.ts` its types. `outrigger bind` validates the values. */
export function defineConfig(config: Config): Config {
  return config;
}
