import { defineConfig } from 'outrigger/config';

export default defineConfig({
  bindings: {
    kitchen: { project: 'Kitchen/Kitchen.csproj' },
  },
});
