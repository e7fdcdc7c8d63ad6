// What the other tools use of the generator. Each reader is loaded only when a binding needs it.
export { type BindResult, type BindSettings, bind, directoryOf } from './bind/bind.js';
export { isBinding } from './bind/binding-folder.js';
export { BindError } from './bind-error.js';
export type { BindingOptions, Config } from './config/config.js';
export { didYouMean } from './config/did-you-mean.js';
export { findConfig, type LoadedConfig, loadConfig } from './config/load-config.js';

/** Loads libclang, or throws a `BindError` that says how to get it. */
export const loadLibclang = async () => (await import('./clang/libclang.js')).Libclang.get();
