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
  /**
   * Turns a path of this machine into the one that the host must be given. Default: the same path.
   */
  readonly hostPath?: (path: string) => string;
}

/** What decides which host runs, beside the contract. */
export interface HostChoice {
  /** A wrapper, such as `['wine']`. */
  readonly command?: readonly string[];
  /** A .NET runtime identifier. */
  readonly runtime?: string;
}
