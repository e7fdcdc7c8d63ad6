import { defineConfig } from 'outrigger/config';

export default defineConfig({
  bindings: {
    zlib: { headers: ['zlib.h'], library: 'z' },
  },
});
