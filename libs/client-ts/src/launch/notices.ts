/** What a launched host reports on its standard output. `host.proto` specifies the format. */
export interface Notice {
  /** The address that it listens on, once it has loaded the library. */
  readonly ready?: string;
  /** Why it cannot start. */
  readonly failed?: string;
  /** The resident bytes at which it passed its memory limit. */
  readonly memory?: number;
  /** The code of the Windows exception that it dies of. */
  readonly exception?: number;
  /** Which memory the library went past the end of, and the remedy. */
  readonly overrun?: string;
  /** The parameter that this memory was passed for, or empty. */
  readonly parameter?: string;
}

/** The bytes that start a notice. */
const MARK = Buffer.from('\x1eoutrigger:');

/** A notice is far shorter. Beyond this, a mark with no line feed is the library's own output. */
const LONGEST_NOTICE = 64 * 1024;

/**
 * Splits a host's standard output into its notices and the library's own bytes, however it is cut
 * into chunks.
 */
export function noticeFilter(
  onNotice: (notice: Notice) => void,
  onOutput: (bytes: Buffer) => void,
): (chunk: Buffer) => void {
  // Bytes that have not been passed on yet, because they may be the start of a notice.
  let held: Buffer = Buffer.alloc(0);
  const pass = (count: number): void => {
    if (count > 0) onOutput(held.subarray(0, count));
    held = held.subarray(count);
  };
  return (chunk) => {
    held = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    for (let start = held.indexOf(MARK); start >= 0; start = held.indexOf(MARK)) {
      pass(start);
      const end = held.indexOf('\n');
      if (end < 0 && held.length <= LONGEST_NOTICE) return;
      const notice = end < 0 ? undefined : parse(held.toString('utf8', MARK.length, end));
      if (!notice) {
        pass(MARK.length);
        continue;
      }
      held = held.subarray(end + 1);
      onNotice(notice);
    }
    // The chunk may end in the middle of a mark, and that part has to wait for the next chunk.
    const last = held.lastIndexOf(MARK.readUInt8(0));
    const mayBeMark = last >= 0 && MARK.subarray(0, held.length - last).equals(held.subarray(last));
    pass(mayBeMark ? last : held.length);
  };
}

function parse(text: string): Notice | undefined {
  try {
    const notice: unknown = JSON.parse(text);
    return typeof notice === 'object' && notice !== null ? notice : undefined;
  } catch {
    return undefined;
  }
}
