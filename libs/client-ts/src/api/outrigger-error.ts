/** What kind of failure it is, which tells the caller what to do. */
export type ErrorCode =
  | 'library'
  | 'invalid_argument'
  | 'disposed'
  | 'crashed'
  | 'timeout'
  | 'aborted'
  | 'overflow'
  | 'limit'
  | 'unavailable'
  | 'unauthenticated'
  | 'contract_mismatch';

/** The facts that an error may carry beside its code and message. */
export type ErrorDetails = Partial<Omit<OutriggerError, 'name' | 'message' | 'stack' | 'code'>>;

/** Every failure that Outrigger reports. Each field says which codes have it. */
export class OutriggerError extends Error {
  readonly code: ErrorCode;
  /** The member that was called. For `crashed`, the one that was running. */
  declare readonly member?: string;
  /** `library`: the type of what was thrown, or `longjmp`. An inner exception is the `cause`. */
  declare readonly type?: string;
  /** `library`: the .NET stack. */
  declare readonly remoteStack?: string;
  /** `library`: the status that failed its check. An `HRESULT` is signed, and so negative. */
  declare readonly status?: number;
  /** `library`: the value of `errno` after the call. */
  declare readonly errno?: number;
  /** `library`: what Windows' `GetLastError` gave after the call. */
  declare readonly lastError?: number;
  /** `invalid_argument`: the parameter whose value does not fit. `crashed`: the one that was overrun. */
  declare readonly parameter?: string;
  /** `invalid_argument`: what the parameter takes. */
  declare readonly expected?: string;
  /** `disposed`: whether the handle was disposed, or its host is gone. */
  declare readonly reason?: 'disposed' | 'host_gone';
  /** `crashed`: the signal that ended the host. */
  declare readonly signal?: string;
  /** `crashed`: the host's exit code. On Windows, that is the code of the exception that ended it. */
  declare readonly exitCode?: number;
  /** `crashed`: the end of the host's standard error. */
  declare readonly stderr?: string;
  /** `crashed`: the native backtrace or the .NET stack, where there is one. */
  declare readonly backtrace?: string;
  /**
   * When the host was lost: `false` if this call is known not to have started, so it is safe to
   * repeat.
   */
  declare readonly started?: boolean;
  /** `limit` and `overflow`: the option that sets the limit. */
  declare readonly option?: string;
  /** `limit` and `overflow`: the limit. */
  declare readonly limit?: number;
  /** `limit` and `overflow`: the value that passed it. */
  declare readonly actual?: number;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    const { cause, ...facts } = details;
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    // Until V8 has formatted a stack it holds each frame's receiver, which would keep handles from
    // being collected.
    void this.stack;
    for (const [key, value] of Object.entries(facts)) {
      if (value !== undefined) Object.assign(this, { [key]: value });
    }
  }
}

OutriggerError.prototype.name = 'OutriggerError';
