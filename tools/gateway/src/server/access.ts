import { createHash, timingSafeEqual } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { ServerCredentials, ServerInterceptingCall, type ServerInterceptor, status } from '@grpc/grpc-js';
import { OutriggerError } from '#client';
import type { Address } from './address.js';

/** The settings of the same names in `host.proto`. Those that end in a file's name are paths. */
export interface AccessOptions {
  /** The token itself, when there is no `tokenFile`. */
  readonly token?: string;
  readonly tokenFile?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly tlsClientCa?: string;
  readonly insecure?: boolean;
}

export interface Access {
  readonly credentials: ServerCredentials;
  readonly interceptors: ServerInterceptor[];
}

/** Applies the hosts' rules: TCP needs a token, and beyond loopback it needs TLS too. */
export function accessFor(address: Address, options: AccessOptions): Access {
  const token = (options.tokenFile ? read('--token-file', options.tokenFile).toString() : options.token)?.trim();
  if (options.tokenFile && !token) throw refusal(`The token file ${options.tokenFile} is empty.`);
  if (address.kind === 'tcp' && !token) {
    throw refusal('Listening on TCP needs a token. Give --token-file, or set OUTRIGGER_TOKEN.');
  }
  const credentials = tlsCredentials(options);
  if (address.kind === 'tcp' && !address.loopback && !credentials && !options.insecure) {
    throw refusal(`${address.host} is beyond loopback, which needs TLS. Give --tls-cert and --tls-key, or --insecure.`);
  }
  return {
    credentials: credentials ?? ServerCredentials.createInsecure(),
    interceptors: token ? [requireToken(token)] : [],
  };
}

function tlsCredentials({ tlsCert, tlsKey, tlsClientCa }: AccessOptions): ServerCredentials | undefined {
  if (!tlsCert && !tlsKey && !tlsClientCa) return undefined;
  if (!tlsCert || !tlsKey) throw refusal('TLS needs both --tls-cert and --tls-key.');
  const [cert, key] = [read('--tls-cert', tlsCert), read('--tls-key', tlsKey)];
  const ca = tlsClientCa ? read('--tls-client-ca', tlsClientCa) : null;
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    throw refusal(`${tlsCert} and ${tlsKey} are not a PEM certificate and its key: ${(error as Error).message}.`);
  }
  return ServerCredentials.createSsl(ca, [{ cert_chain: cert, private_key: key }], ca !== null);
}

function requireToken(token: string): ServerInterceptor {
  // Digests are of one length, so the comparison's time says nothing about the token's.
  const digest = (text: string) => createHash('sha256').update(text).digest();
  const expected = digest(`Bearer ${token}`);
  return (method, call) =>
    new ServerInterceptingCall(call, {
      start: (proceed) =>
        proceed({
          onReceiveMetadata(metadata, next) {
            const given = digest(String(metadata.get('authorization')[0] ?? ''));
            if (method.path.startsWith('/grpc.health.v1.') || timingSafeEqual(given, expected)) return next(metadata);
            const details = 'The token is missing or wrong. Send the metadata "authorization: Bearer TOKEN".';
            call.sendStatus({ code: status.UNAUTHENTICATED, details });
          },
        }),
    });
}

function read(flag: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw refusal(`Cannot read ${flag}: ${(error as Error).message}.`);
  }
}

function refusal(message: string): OutriggerError {
  return new OutriggerError('invalid_argument', message);
}
