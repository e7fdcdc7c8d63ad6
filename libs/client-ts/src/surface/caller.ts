import type { CallOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { Memory } from '../generated/outrigger/v1/host.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';
import { type Dispatcher, dispatcherOf } from '../scheduling/dispatcher.js';
import { handleOf } from '../values/handle-state.js';
import { optionsOf } from './view.js';

/** Everything about a call but the member and its arguments: which client makes it, and on what. */
export interface Caller {
  readonly client: Dispatcher;
  readonly options?: CallOptions;
  /** The handle that it is made on. */
  readonly receiver?: object;
  /** The class that a static member is reached through, which supplies its generic arguments. */
  readonly through?: TypeRef;
  /** The type arguments of a generic method, if they were given with `$of`. */
  readonly typeArguments?: TypeRef[];
  /** The part of native memory that a memory operation acts on. */
  readonly memory?: Memory;
}

/** The caller for a method of a handle. Throws if the method was taken off its object. */
export function callerOn(receiver: unknown, member: string): Caller & { receiver: object } {
  const state = handleOf(receiver);
  if (state) {
    return {
      client: dispatcherOf(state),
      options: optionsOf(receiver),
      receiver: receiver as object,
    };
  }
  const message = `${member} was called without its object. Write \`(…args) => object.${member}(…args)\`.`;
  throw new OutriggerError('invalid_argument', message, { member });
}
