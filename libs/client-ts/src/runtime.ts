// What generated bindings import. Stored bindings depend on every name here, so none may ever be
// removed.
export type { Binding, Connection, SyncBinding, SyncClient } from './api/client.js';
export { defineBinding, defineSyncBinding } from './client/define-binding.js';
export type { Client, LibraryEvent, Pool, Ref } from './index.js';
export type * from './typings/index.js';
