import { Socket } from 'node:net';

/** Is told of the sockets that pass through a connector. */
export interface ConnectorListener {
  /** The connection has been made. Any TLS handshake is still to come. */
  onSocket(socket: Socket): void;
  /** The TLS handshake is done, and this socket carries the decrypted bytes. */
  onTlsSocket(socket: Socket): void;
}

type Method = (...args: unknown[]) => unknown;

/**
 * Listens for the sockets that grpc-js opens with these credentials. Returns whether the hook could
 * be installed.
 *
 * This is the client's only use of a grpc-js internal. grpc-js has no public way to reach its
 * socket, but hands it to the `connect` method of what `_createSecureConnector` returns. Any
 * release may change that, so every step is checked and everything is passed on untouched. With
 * another shape, the listener is simply never called.
 */
export function hookConnector(credentials: object, listener: ConnectorListener): boolean {
  return spyOn(credentials, '_createSecureConnector', (connector) => {
    spyOn(connector, 'connect', (connecting, [socket]) => {
      if (socket instanceof Socket) listener.onSocket(socket);
      if (!(connecting instanceof Promise)) return;
      const onConnected = (result?: { secure?: unknown; socket?: unknown }): void => {
        if (result?.secure && result.socket instanceof Socket) listener.onTlsSocket(result.socket);
      };
      // grpc-js awaits the same promise, and deals with its failure.
      connecting.then(onConnected, () => {});
    });
  });
}

/** Calls `after` each time that the method returns. Returns false if there is no such method. */
function spyOn(target: unknown, name: string, after: (result: unknown, args: unknown[]) => void): boolean {
  if (typeof target !== 'object' || target === null) return false;
  const original: unknown = Reflect.get(target, name);
  if (typeof original !== 'function') return false;
  const spy: Method = (...args) => {
    const result = original.apply(target, args);
    after(result, args);
    return result;
  };
  return Reflect.set(target, name, spy);
}
