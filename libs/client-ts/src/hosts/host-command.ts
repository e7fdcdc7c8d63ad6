/** How to run a host. */
export interface HostCommand {
  /** The program and its leading arguments, a wrapper included. Settings are added after them. */
  readonly argv: readonly [string, ...string[]];
  /** Added to the host's environment. An undefined value removes the variable. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /**
   * Whether it is a Windows program. If so, a launched one listens on loopback TCP, with a token.
   */
  readonly windows?: boolean;
  /** Whether it can only listen on loopback TCP, without TLS. `outrigger serve` supplies the rest. */
  readonly loopbackOnly?: boolean;
  /**
   * Turns a path of this machine into the absolute one that the host must be given. It is unset if
   * the host sees the same paths.
   */
  readonly hostPath?: (path: string) => string;
  /** How to install what the wrapper needs, for when it cannot run the host at all. */
  readonly installation?: string;
}

/** What decides which host runs, beside the contract. */
export interface HostChoice {
  /** A wrapper, such as `['wine']`. */
  readonly command?: readonly string[];
  /** A runtime identifier, such as `win-x86`. */
  readonly runtime?: string;
  /** What the caller adds to the host's environment. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}
