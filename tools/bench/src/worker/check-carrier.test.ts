import { expect, test } from 'vitest';
import { checkMappings } from './check-carrier.js';

const grpcAlone = `7f00-7f10 rw-s 00000000 00:19 11 /tmp/outrigger-a1/journal
7f10-7f20 r--p 00000000 fe:00 12 /home/me/outrigger/libmemory.so
7f20-7f30 rw-s 00000000 fe:00 13 /home/me/outrigger/memory.db
`;
const shared = `${grpcAlone}7f30-7f40 rw-s 00000000 00:19 14 /dev/shm/outrigger-0123abcd.memory (deleted)\n`;

test.each(['outrigger', 'outrigger-sync'] as const)('%s must not have fallen back to gRPC', (contender) => {
  expect(() => checkMappings(contender, shared)).not.toThrow();
  expect(() => checkMappings(contender, grpcAlone)).toThrow('fell back to gRPC');
});

test('the rows for gRPC alone must not use shared memory', () => {
  expect(() => checkMappings('outrigger-grpc', grpcAlone)).not.toThrow();
  expect(() => checkMappings('outrigger-grpc', shared)).toThrow('should use gRPC alone');
});
