/** One import, `#include` or `using`. */
export interface Dependency {
  /** What depends: the parts of a file's path, or of a namespace's name. */
  from: readonly string[];
  /** What it depends on, in the same form. */
  to: readonly string[];
  /** The line that a report shows for it, which names the file to edit. */
  description: string;
}
