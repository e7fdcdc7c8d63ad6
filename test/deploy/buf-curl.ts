import { join } from 'node:path';
import { root, runNode } from '../harness/index.js';

export const buf = (args: string[], options = {}) =>
  runNode([join(root, 'node_modules/@bufbuild/buf/bin/buf'), ...args], options);

/** Runs `buf curl` against a plaintext server. Unless `extra` has a schema, it learns one by reflection. */
export function bufCurl(address: string, path: string, ...extra: string[]) {
  const socket = /^unix:(.+)/.exec(address)?.[1];
  const target = socket ? ['--unix-socket', socket, `http://localhost/${path}`] : [`http://${address}/${path}`];
  return buf(['curl', '--protocol', 'grpc', '--http2-prior-knowledge', ...extra, ...target]);
}
