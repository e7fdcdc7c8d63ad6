export const hosts = { native: 'C library', dotnet: '.NET library' } as const;

export type Host = keyof typeof hosts;

/** The ways to call the library, and the hosts whose library each can call. */
export const contenders = {
  outrigger: { title: 'Outrigger', hosts: ['native', 'dotnet'] },
  service: { title: 'Hand-written gRPC', hosts: ['native', 'dotnet'] },
  socket: { title: 'Bare socket', hosts: ['native'] },
  koffi: { title: 'koffi', hosts: ['native'] },
  'koffi-async': { title: 'koffi async', hosts: ['native'] },
  'node-api-dotnet': { title: 'node-api-dotnet', hosts: ['dotnet'] },
} satisfies Record<string, { title: string; hosts: Host[] }>;

export type Contender = keyof typeof contenders;

/** The two that the targets compare. */
export const sidecars = ['outrigger', 'service'] as const;

export function isSidecar(name: Contender): boolean {
  return sidecars.some((sidecar) => sidecar === name);
}

/** The biggest library that the project's tests bind, for each host. */
export const largest = {
  native: { title: 'libgit2', options: { headers: ['git2.h'], library: 'git2' } },
  dotnet: { title: 'MathNet.Numerics', options: { nuget: 'MathNet.Numerics@5.0.0' } },
};
