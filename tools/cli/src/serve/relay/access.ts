import { createHash, createPrivateKey, type KeyObject, timingSafeEqual, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { TlsOptions } from 'node:tls';
import { getSystemErrorMap } from 'node:util';
import type { ListenAddress } from './listen-address.js';
import { StartRefusal } from './start-refusal.js';

/** The settings of the same names in `host.proto`. All but `insecure` are paths. */
export interface AccessSettings {
  readonly tokenFile?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly tlsClientCa?: string;
  readonly insecure?: boolean;
}

/** Who may call. */
export interface Access {
  /** Unset for plaintext. */
  readonly tls?: TlsOptions;
  /** Whether a caller with this `authorization` header is let in. */
  admits(authorization: string | undefined): boolean;
}

/**
 * Applies the hosts' rules: TCP needs a token, and beyond loopback it needs TLS too. Throws a
 * `StartRefusal` if the settings break them.
 */
export function accessFor(address: ListenAddress, settings: AccessSettings): Access {
  const token = readToken(settings);
  if (address.isTcp && !token) {
    throw new StartRefusal(
      `listening on TCP (${address.text}) needs a token. Pass --token-file, or set OUTRIGGER_TOKEN`,
    );
  }
  if (address.isTcp && !address.isLoopback && !settings.tlsCert && !settings.insecure) {
    throw new StartRefusal(
      `listening beyond loopback (${address.text}) needs TLS. Pass --tls-cert and --tls-key, or --insecure`,
    );
  }
  // Digests are of one length, so the comparison's time says nothing about the token's.
  const digest = (text: string) => createHash('sha256').update(text).digest();
  const expected = digest(`Bearer ${token}`);
  return {
    tls: readTls(settings),
    admits: (authorization = '') => !token || timingSafeEqual(digest(authorization), expected),
  };
}

function readToken({ tokenFile }: AccessSettings): string {
  if (!tokenFile) return process.env.OUTRIGGER_TOKEN?.trim() ?? '';
  const token = read('token-file', tokenFile).toString().trim();
  if (!token) throw new StartRefusal(`the token file ${tokenFile} is empty`);
  return token;
}

function readTls({ tlsCert, tlsKey, tlsClientCa }: AccessSettings): TlsOptions | undefined {
  if (!tlsCert && !tlsKey && !tlsClientCa) return undefined;
  if (!tlsCert || !tlsKey) throw new StartRefusal('TLS needs both --tls-cert and --tls-key');
  const cert = readCertificates('tls-cert', tlsCert);
  const key = read('tls-key', tlsKey);
  if (!new X509Certificate(cert).checkPrivateKey(parseKey(key, tlsKey))) {
    throw new StartRefusal(`--tls-key ${tlsKey} is not the key of --tls-cert`);
  }
  if (!tlsClientCa) return { cert, key };
  return { cert, key, ca: readCertificates('tls-client-ca', tlsClientCa), requestCert: true, rejectUnauthorized: true };
}

function readCertificates(setting: string, path: string): string {
  const pem = read(setting, path).toString();
  try {
    new X509Certificate(pem);
    return pem;
  } catch {
    throw new StartRefusal(`--${setting} ${path} holds no PEM certificate`);
  }
}

function parseKey(pem: Buffer, path: string): KeyObject {
  try {
    return createPrivateKey(pem);
  } catch {
    throw new StartRefusal(`--tls-key ${path} holds no unencrypted PEM key`);
  }
}

function read(setting: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    const [, cause = message] = getSystemErrorMap().get(errno) ?? [];
    throw new StartRefusal(`cannot read --${setting} ${path}: ${cause.charAt(0).toUpperCase()}${cause.slice(1)}`);
  }
}
