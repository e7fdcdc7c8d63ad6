/**
 * A fault in what the user asked for or has installed. Its message names the cause and the remedy.
 */
export class BindError extends Error {
  override readonly name = 'BindError';
}
