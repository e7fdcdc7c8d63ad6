export const hosts = { native: 'C library', dotnet: '.NET library' } as const;

export type Host = keyof typeof hosts;

/** The ways to do the work, and the hosts whose library each belongs with. */
export const contenders = {
  outrigger: { title: 'Outrigger', hosts: ['native', 'dotnet'] },
  'outrigger-sync': { title: 'Outrigger, sync', hosts: ['native', 'dotnet'] },
  'outrigger-grpc': { title: 'Outrigger, gRPC', hosts: ['native', 'dotnet'] },
  service: { title: 'Hand-written gRPC', hosts: ['native', 'dotnet'] },
  socket: { title: 'Bare socket', hosts: ['native'] },
  koffi: { title: 'koffi', hosts: ['native'] },
  'koffi-async': { title: 'koffi async', hosts: ['native'] },
  'node-api-dotnet': { title: 'node-api-dotnet', hosts: ['dotnet'] },
  copy: { title: 'Plain copy', hosts: ['native', 'dotnet'] },
  csharp: { title: 'C#', hosts: ['dotnet'] },
} satisfies Record<string, { title: string; hosts: Host[] }>;

export type Contender = keyof typeof contenders;

export const contenderNames = Object.keys(contenders) as Contender[];

export function belongsWith(name: Contender, host: Host): boolean {
  return contenders[name].hosts.some((each) => each === host);
}

/** The asynchronous client, on each of its carriers. */
export const carriers = ['outrigger', 'outrigger-grpc'] as const;

/** Those that run the library in another process, behind a real protocol. */
export const sidecars = ['outrigger', 'outrigger-sync', 'outrigger-grpc', 'service'] as const;

/** The biggest library that the project's tests bind, for each host. */
export const largest = {
  native: { headers: ['git2.h'], library: 'git2' },
  dotnet: { nuget: 'MathNet.Numerics@5.0.0' },
};
