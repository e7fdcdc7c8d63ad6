/** Where something is, or where the macro that made it was used. `file` is absolute, or empty for a built-in. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** In bytes of the UTF-8 text. */
  readonly offset: number;
}
