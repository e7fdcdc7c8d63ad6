/**
 * Copies the library's changes back into the caller's arrays, for one call.
 *
 * Two arguments may be views of the same memory, as `buffer` and `buffer.subarray(16)` are. The
 * library gets a copy of each, so only the bytes that it changed in a copy are taken from that one.
 */
export class WriteBack {
  readonly #views: Uint8Array[] = [];
  /** What each view that overlaps another held before anything was written. */
  #originals?: Map<Uint8Array, Uint8Array>;

  /** Notes a writable argument, and returns the function that takes its new content. */
  add(view: Uint8Array): (content: Uint8Array) => void {
    this.#views.push(view);
    return (content) => {
      this.#originals ??= new Map(overlapping(this.#views).map((each) => [each, each.slice()]));
      const original = this.#originals.get(view);
      if (!original) return view.set(content);
      for (let index = 0; index < content.length; index++) {
        if (content[index] !== original[index]) view[index] = content[index] ?? 0;
      }
    };
  }
}

function overlapping(views: readonly Uint8Array[]): Uint8Array[] {
  if (views.length < 2) return [];
  const found = new Set<Uint8Array>();
  // For each buffer, the view so far that reaches furthest into it.
  const furthest = new Map<ArrayBufferLike, Uint8Array>();
  for (const view of views.toSorted((a, b) => a.byteOffset - b.byteOffset)) {
    const earlier = furthest.get(view.buffer);
    if (earlier && view.byteOffset < endOf(earlier)) found.add(earlier).add(view);
    if (!earlier || endOf(view) > endOf(earlier)) furthest.set(view.buffer, view);
  }
  return [...found];
}

function endOf({ byteOffset, length }: Uint8Array): number {
  return byteOffset + length;
}
