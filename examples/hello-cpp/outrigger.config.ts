import { defineConfig } from 'outrigger/config';

export default defineConfig({
  bindings: {
    xml: { headers: ['tinyxml2.h'], library: 'tinyxml2', language: 'c++' },
  },
});
