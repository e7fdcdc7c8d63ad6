/** How a module's client calls the library: with promises, or by blocking until the answer. */
export type CallStyle = 'async' | 'sync';

/** The name of each style's module in a binding's folder, without its extension. */
export const moduleNames: Readonly<Record<CallStyle, string>> = { async: 'index', sync: 'sync' };
