import { createRequire } from 'node:module';
import { dotnetLibrary } from './paths.js';
import type { Subject } from './subject.js';

/** The library in this process, loaded as any assembly that was not built for Node is. */
export function openNodeApiDotnet(): Subject {
  const dotnet = createRequire(import.meta.url)('node-api-dotnet/net10.0');
  dotnet.load(dotnetLibrary);
  const { Library } = dotnet.Bench;
  return {
    add: (a, b) => Library.Add(a, b),
    sumAnswers: (count, ask) => Library.SumAnswers(count, ask),
    checksum: (data) => Library.ChecksumOfMemory(data),
    // Copied, since the memory stays the library's.
    pattern: (length) => Library.Pattern(length).slice(),
  };
}
