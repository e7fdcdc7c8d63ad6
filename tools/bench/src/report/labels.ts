import { type Contender, contenders } from '../definitions/contenders.js';
import type { Row } from '../definitions/rows.js';
import type { Entry } from '../definitions/targets.js';

const variants: Partial<Record<Contender, string>> = { 'outrigger-sync': ', sync', 'outrigger-grpc': ', over gRPC' };

export function titleOf(name: Contender): string {
  return contenders[name].title;
}

export function rowLabel({ title, unit }: Row): string {
  return `${title} (${unit})`;
}

/** Names one of Outrigger's figures. The default client goes without saying. */
export function entryLabel({ row, contender }: Entry): string {
  return `${row.title}${variants[contender] ?? ''} (${row.unit})`;
}
