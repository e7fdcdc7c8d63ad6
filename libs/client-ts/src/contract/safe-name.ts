/**
 * The name of a library's member in JavaScript. An object with a `then` would be taken for a
 * promise.
 */
export function safeName(name: string): string {
  return name === 'then' ? 'then_' : name;
}
