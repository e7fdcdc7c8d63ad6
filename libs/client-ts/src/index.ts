// The public API, which users import as `outrigger`.
export type { Client, ClientEvents, Pool, Stats } from './api/client.js';
export type {
  CallOptions,
  ConnectOptions,
  LaunchOptions,
  PoolOptions,
  RestartOptions,
  SubscribeOptions,
  TlsOptions,
} from './api/options.js';
export { type ErrorCode, OutriggerError } from './api/outrigger-error.js';
export { type Ref, ref } from './api/ref.js';
export type { LibraryEvent, Listener, Subscription } from './api/subscription.js';
export { events } from './events/events.js';
