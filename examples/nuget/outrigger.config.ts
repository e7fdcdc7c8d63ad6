import { defineConfig } from 'outrigger/config';

export default defineConfig({
  bindings: {
    md: { nuget: 'Markdig@1.6.0' },
  },
});
