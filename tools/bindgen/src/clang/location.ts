/**
 * A place in a source file. For code that a macro produced, it is where the macro was used. `file`
 * is absolute, or empty for a built-in declaration.
 */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The offset in bytes of the UTF-8 text. */
  readonly offset: number;
}
