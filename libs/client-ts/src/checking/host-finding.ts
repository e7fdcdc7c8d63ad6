/** A parameter of a member, by their indexes. With no parameter, it is the member's result. */
export interface Site {
  readonly member: number;
  readonly parameter?: number;
}

/** A member that was running. `byHost` says that the host called it, to free something. */
export interface Activity {
  readonly member: number;
  readonly byHost: boolean;
}

/** A finding as a checking host writes it. `host.proto` explains each field. */
export interface HostFinding {
  readonly kind: 'use-after-call' | 'overrun' | 'leak' | 'double-free' | 'wrong-free' | 'freed-copy';
  readonly memory: 'argument' | 'allocation' | 'stored' | 'answer' | 'library';
  readonly at?: Site;
  readonly bytes?: number;
  readonly count?: number;
  readonly offset?: number;
  readonly during?: Activity;
  readonly first?: Activity;
  readonly passed?: Site;
}
