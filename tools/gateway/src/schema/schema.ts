import type { Skipped } from '#client';

/** A message as @grpc/proto-loader decodes it: an absent field is undefined, and a 64-bit integer is a string. */
export type Wire = Record<string, unknown>;

/** An object of the client's: the client itself, a namespace, a class or a handle. */
export type Remote = Record<string, unknown>;

/** Turns handles into ids and back, for one RPC. */
export interface HandleIds {
  grant(handle: Remote): string;
  /** Throws `disposed` if the lease has ended. */
  find(id: string): Remote;
  release(id: string): Promise<void>;
}

export interface RpcContext {
  readonly client: Remote;
  readonly ids: HandleIds;
  /** Aborted when the caller cancels, or its deadline passes. */
  readonly signal: AbortSignal;
  /** Aborted then too, and when the gateway drains. It ends what would otherwise never end. */
  readonly stop: AbortSignal;
  /** The most bytes that a request may hold, or ask the gateway to set aside. */
  readonly maxBytes: number;
  /** Tells the caller of a stream that nothing raised from now on is missed. */
  ready(): void;
  /** Writes a response, and waits while the caller is behind. A unary RPC sends exactly one. */
  send(response: Wire): Promise<void>;
}

export interface FieldSpec {
  readonly name: string;
  /** A scalar's keyword, or the name of a message or an enumeration. For a map, of its values. */
  readonly type: string;
  readonly label?: 'optional' | 'repeated';
  /** Set for a map: the type of its keys. */
  readonly key?: string;
  readonly oneof?: string;
  readonly comment?: string;
}

export type Numbered<TItem> = TItem & { readonly number: number };

/** The numbers, as inclusive ranges, and the names that earlier versions of a definition used. */
export interface Reserved {
  readonly ranges: readonly (readonly [first: number, last: number])[];
  readonly names: readonly string[];
}

export interface Message {
  readonly name: string;
  readonly comment?: string;
  readonly fields: readonly Numbered<FieldSpec>[];
  readonly reserved: Reserved;
}

export interface Enumeration {
  readonly name: string;
  readonly comment: string;
  readonly values: readonly Numbered<{ readonly name: string; readonly comment?: string }>[];
  readonly reserved: Reserved;
}

/** Something that a caller can ask for, before it has its final name. */
export interface Operation {
  /** The name that it gets unless another has it, or an earlier version gave it a different one. */
  readonly name: string;
  /** What it does in the library's own terms. It identifies the operation from one version to the next. */
  readonly origin: string;
  /** For a call, a word for the type of each required parameter. They tell it from its overloads. */
  readonly takes?: readonly string[];
  readonly request: readonly FieldSpec[];
  readonly response: readonly FieldSpec[];
  readonly streaming?: boolean;
  run(request: Wire, context: RpcContext): Promise<void>;
}

export interface Rpc extends Operation {
  readonly requestType: string;
  readonly responseType: string;
}

export interface Service {
  readonly name: string;
  readonly comment: string;
  readonly rpcs: readonly Rpc[];
}

/** A library as a gRPC API: what the .proto says, and how to run each RPC. */
export interface Schema {
  readonly packageName: string;
  readonly services: readonly Service[];
  readonly messages: readonly Message[];
  readonly enumerations: readonly Enumeration[];
  /** What could not be expressed, wholly or in part. */
  readonly skipped: readonly Skipped[];
}
