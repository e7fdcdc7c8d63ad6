import { defineConfig } from 'outrigger/config';

export default defineConfig({
  bindings: {
    watcher: { assembly: 'System.IO.FileSystem.Watcher' },
  },
});
