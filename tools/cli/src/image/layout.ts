/** Where things are in an image. */
export const layout = {
  host: '/app/outrigger-host',
  dotnetHost: '/app/host',
  dotnet: '/app/dotnet',
  binding: '/app/binding',
  contract: '/app/contract.binpb',
  libraries: '/app/lib',
  sockets: '/run/outrigger',
} as const;

/** The id that distroless images call `nonroot`. */
export const USER_ID = 65532;

/** What the Containerfile and the manifests need to know of an image. */
export interface Sidecar {
  /** The binding's name, as a DNS label. */
  readonly name: string;
  readonly tag: string;
  readonly appImage: string;
  readonly base?: string;
  readonly entrypoint: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** A starting point for the memory to ask for, in MiB. */
  readonly memory: number;
}

export function addressOf({ name }: Sidecar): string {
  return `unix:${layout.sockets}/${name}.sock`;
}

/** The variable that tells the application where the sidecar is. */
export function addressVariable({ name }: Sidecar): string {
  return `${name.toUpperCase().replaceAll('-', '_')}_ADDRESS`;
}

/** The first line of each text file, by which a folder is known to be safe to write again. */
export const NOTICE = '# Written by `outrigger image`, which replaces this file.';
