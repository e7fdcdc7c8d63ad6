import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Makes, with OpenSSL, an authority, a server and a client that it vouches for, and a stranger to it. */
export function makeCertificates(directory: string) {
  const issue = (name: string, ...extra: string[]) => {
    const [certFile, keyFile] = [join(directory, `${name}.pem`), join(directory, `${name}.key`)];
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', keyFile];
    const args = ['req', '-x509', ...key, '-days', '2', '-subj', `/CN=${name}`, '-out', certFile, ...extra];
    execFileSync('openssl', args, { stdio: 'pipe' });
    return { certFile, keyFile, cert: readFileSync(certFile), key: readFileSync(keyFile) };
  };
  const authority = issue('authority');
  const signed = ['-CA', authority.certFile, '-CAkey', authority.keyFile, '-addext', 'basicConstraints=CA:FALSE'];
  return {
    authority,
    server: issue('server', ...signed, '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'),
    client: issue('client', ...signed),
    stranger: issue('stranger'),
  };
}
