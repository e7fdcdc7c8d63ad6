// The vocabulary of a binding's `index.d.ts` and `sync.d.ts`. Committed bindings name these types,
// so none may be removed or renamed.
/// <reference lib="esnext.disposable" preserve="true" />
/// <reference types="node" preserve="true" />
export type { Answer, Callback, FunctionHandle, Sink, VoidCallback } from './callback.js';
export type { ArrayIn, ArrayOf, In, Items, NumberOf, Result, TypeArgument, TypeObject, TypeOf } from './generic.js';
export type { ByteStream, Enum, Handle, Is, Like, Pending, Plain, StreamHandle } from './handle.js';
export type {
  Address,
  Allocator,
  AnyMemory,
  AnyPointer,
  Copied,
  Field,
  Memory,
  NativeObject,
  NativeRef,
  NumberAddress,
  NumberMemory,
  NumberPointer,
  Pointer,
  Sentinel,
  TextMemory,
  Variadic,
  VoidPointer,
} from './pointer.js';
export type { DotnetObject, Properties, Writable } from './properties.js';
export type { SyncCallback, SyncFunctionHandle, SyncVoid, SyncVoidCallback } from './sync-callback.js';
export type { SyncHandle, SyncIterable } from './sync-handle.js';
export type {
  SyncAllocator,
  SyncNativeObject,
  SyncNumberPointer,
  SyncPointer,
  SyncVoidPointer,
} from './sync-pointer.js';
export type { propertyTable, SyncDotnetObject, SyncProperties } from './sync-properties.js';
