import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { root, until } from '../harness/index.js';
import { shortDirectory, startForTest } from './start-server.js';

/** Runs nginx in front of `upstream` until the test ends, configured as the manual says. Gives its address. */
export async function startNginx(upstream: string) {
  const directory = shortDirectory();
  const socket = join(directory, 'proxy.sock');
  const [, documented] = /```nginx\n(.+?)```/s.exec(readFileSync(join(root, 'docs/deployment.md'), 'utf8'));
  const server = documented
    .replace(/listen \d+/, `listen unix:${socket}`)
    .replace(/grpc_pass [^;]+/, `grpc_pass ${upstream}`);
  const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  const config = `daemon off; user ${userInfo().username}; pid nginx.pid; events {}
    http { access_log off; ${folders.join(' ')} ${server} }`;
  writeFileSync(join(directory, 'nginx.conf'), config);
  const nginx = startForTest(['/usr/sbin/nginx', '-p', directory, '-c', 'nginx.conf', '-e', 'stderr']);
  await until(() => {
    if (nginx.child.exitCode !== null) throw new Error(`nginx did not start:\n${nginx.output.stderr}`);
    return existsSync(socket);
  });
  return `unix:${socket}`;
}
