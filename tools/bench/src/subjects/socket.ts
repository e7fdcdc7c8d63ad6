import { connect } from 'node:net';
import { join } from 'node:path';
import { built } from './paths.js';
import { startServer } from './start-server.js';
import type { Subject } from './subject.js';

/** Eight bytes out and four back, one call at a time, with no protocol at all. */
export async function openSocket(): Promise<Subject> {
  const server = startServer(join(built.native, 'echo'));
  await server.ready;
  let onAnswer: (sum: number) => void;
  const socket = connect(server.socket).on('data', (bytes) => onAnswer(bytes.readInt32LE()));
  const operands = Buffer.alloc(8);
  return {
    pid: server.pid,
    add: (a, b) =>
      new Promise((resolve) => {
        onAnswer = resolve;
        operands.writeInt32LE(a, 0);
        operands.writeInt32LE(b, 4);
        socket.write(operands);
      }),
    async close() {
      socket.destroy();
      await server.stop();
    },
  };
}
