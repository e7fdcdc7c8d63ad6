import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';

const isShared = process.env.OUTRIGGER_SHARED_MEMORY !== 'off';

// A host falls back to gRPC in silence, so without this the suite could run on one carrier twice.
// Windows itself has no /proc. There, the synchronous client's tests show that memory is shared.
describe.skipIf(process.platform === 'win32').each(hosts)('the suite on the $name host', (host) => {
  const binding = useBinding(host);

  test(`runs ${isShared ? 'through shared memory' : 'over gRPC alone'}`, async () => {
    await using client = await binding.launch();
    expect(/outrigger-\w+\.memory/.test(readFileSync(`/proc/${client.$pid}/maps`, 'utf8'))).toBe(isShared);
  });
});
