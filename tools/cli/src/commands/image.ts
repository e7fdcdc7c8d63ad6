import type { Command } from 'commander';
import type { ImageOptions } from '../image/write-context.js';
import { findBinding } from '../lookup/find-binding.js';

const examples = `
Example:
  $ outrigger image zlib --out deploy/zlib
  $ docker build -f deploy/zlib/Containerfile -t zlib-sidecar deploy/zlib`;

export function registerImage(program: Command): void {
  program
    .command('image')
    .description("write a sidecar image's build context, a Compose file and a Kubernetes manifest")
    .argument('<binding>', "a binding's name or folder")
    .requiredOption('--out <folder>', 'where to write')
    .option('--base <image>', "a base image, whose glibc is no older than this machine's (default: none)")
    .option(
      '--include <path>',
      'a file or folder that the library opens at run time, copied to the same path; repeatable',
      (path, paths: string[] = []) => [...paths, path],
    )
    .option('--tag <image>', "the sidecar's image in the manifests (default: <binding>-sidecar:latest)")
    .option('--app-image <image>', "the application's image in the manifests", 'application:latest')
    .addHelpText('after', examples)
    .action(async (binding: string, options: ImageOptions) => {
      const { writeContext } = await import('../image/write-context.js');
      const { files, bytes, tag, warnings } = await writeContext(await findBinding(binding), options);
      for (const warning of warnings) console.error(warning);
      console.log(`${options.out}: ${files} files, ${(bytes / 1e6).toFixed(1)} MB. Build it there with:`);
      console.log(`  docker build -f Containerfile -t ${tag} .`);
    });
}
