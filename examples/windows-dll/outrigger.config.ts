import { defineConfig } from 'outrigger/config';

export default defineConfig({
  bindings: {
    scale: {
      headers: ['Scale.h'],
      // The file says that it is 32-bit, and the header's annotations say which parameters are outputs.
      library: './Scale.dll',
      handles: { HSCALE: { release: 'Scale_Close' } },
      functions: { 'Scale_*': { check: 'hresult' } },
    },
  },
});
