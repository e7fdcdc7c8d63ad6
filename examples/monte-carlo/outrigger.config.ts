import { defineConfig } from 'outrigger/config';

export default defineConfig({
  bindings: {
    pricer: {
      headers: ['pricer.h'],
      library: './libpricer.so',
      // The library is done with the callback when the call returns, so a stream in its place ends then.
      functions: { price_call: { params: { progress: { scope: 'call' } } } },
    },
  },
});
