// The binder reads a library, applies hints, makes a contract and writes a binding. This file is
// what the other tools use of it. Each language's reader is loaded only when a binding needs it.
export { type BindResult, type BindSettings, bind, directoryOf } from './bind/bind.js';
export { isBinding } from './bind/binding-folder.js';
export type { BindingOptions, Config } from './config/config.js';
export { findConfig, type LoadedConfig, loadConfig } from './config/load-config.js';
export { BindError } from './errors/bind-error.js';
export { didYouMean } from './names/did-you-mean.js';

/** Loads libclang, or throws a `BindError` that says how to get it. */
export const loadLibclang = async () => (await import('./clang/libclang.js')).Libclang.get();
