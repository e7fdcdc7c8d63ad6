import { defineConfig } from 'vitest/config';

// Nx sets this. The programs that tests run would colour their output, or warn that it clashes with NO_COLOR.
delete process.env.FORCE_COLOR;

export default defineConfig({
  // Node 20 has no `using` syntax, so it is lowered.
  oxc: { target: 'node20' },
  test: {
    include: ['{libs,tools,test}/**/*.test.ts'],
    exclude: ['**/node_modules/**', '**/dist/**', '**/.cache/**'],
    execArgv: ['--expose-gc'],
    // Tests use the built run-time library and generated bindings as Node loads them, as a user would.
    server: { deps: { external: [/\/dist\//, /\/\.cache\//] } },
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 600_000,
  },
});
