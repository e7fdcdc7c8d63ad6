import {
  Catalog,
  type Constant,
  type Contract,
  describeParameters,
  describeType,
  type Member,
  MemberKind,
  outputsOf,
  reportedCodes,
  type Skipped,
  safeName,
} from '#client';

export interface ListedMember {
  /** The dotted path from the client. */
  readonly name: string;
  readonly kind: 'function' | 'method' | 'constructor' | 'property' | 'variable' | 'event';
  /** It is reached through a handle. */
  readonly instance: boolean;
  readonly signature: string;
  /** The name that picks this overload alone. */
  readonly overload: string;
  readonly inferences: readonly string[];
}

export interface Listing {
  readonly name: string;
  readonly language: 'native' | 'dotnet';
  readonly digest: string;
  readonly members: readonly ListedMember[];
  /** Each value is spelled as in JavaScript. */
  readonly constants: readonly { name: string; value: string }[];
  readonly skipped: readonly Skipped[];
}

/** What `inspect` shows of a contract. */
export function listContract(contract: Contract, filter = ''): Listing {
  const catalog = new Catalog(contract);
  const matches = matcher(filter);
  const nameOf = (item: Member | Constant) => catalog.pathOf(item).map(safeName).join('.');
  const members = contract.members.filter((member) => !member.hidden && matches(nameOf(member)));
  const constants = contract.constants.map((constant) => ({ name: nameOf(constant), value: spell(constant) }));
  return {
    name: contract.name,
    language: contract.library?.$case ?? 'native',
    digest: contract.digest,
    members: members.map((member) => ({
      name: nameOf(member),
      kind: kindOf(member),
      instance: member.instance,
      signature: nameOf(member) + signatureOf(catalog, member),
      overload: member.overload,
      inferences: member.inferences,
    })),
    constants: constants.filter(({ name }) => matches(name)),
    skipped: contract.skipped.filter(({ name }) => matches(name)),
  };
}

function matcher(filter: string): (name: string) => boolean {
  const source = filter.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replace(/\*+/g, '.*');
  const pattern = new RegExp(filter.includes('*') ? `(^|\\.)${source}$` : source, 'i');
  return (name) => pattern.test(name);
}

function kindOf({ kind, instance }: Member): ListedMember['kind'] {
  const kinds = {
    [MemberKind.UNSPECIFIED]: instance ? 'method' : 'function',
    [MemberKind.CONSTRUCTOR]: 'constructor',
    [MemberKind.PROPERTY]: 'property',
    [MemberKind.VARIABLE]: 'variable',
    [MemberKind.EVENT]: 'event',
  } as const;
  return kinds[kind];
}

function signatureOf(catalog: Catalog, member: Member): string {
  const { signature, kind, typeParameters } = member;
  const result = describeType(catalog, signature?.result ?? 0);
  if (kind === MemberKind.PROPERTY || kind === MemberKind.VARIABLE) {
    return `: ${result}${member.readOnly ? ' (read-only)' : member.writeOnly ? ' (write-only)' : ''}`;
  }
  const codes = reportedCodes(member);
  const extras = outputsOf(signature, codes).map(({ name, parameter }) => {
    const cell = catalog.kind(parameter.type);
    return `${name}: ${describeType(catalog, cell.$case === 'cell' ? cell.value.target : parameter.type)}`;
  });
  extras.push(...codes.map((name) => (name === 'errno' ? 'errno: int32' : 'lastError: uint32')));
  const fields = [...(signature?.result ? [`result: ${result}`] : []), ...extras];
  const generic = typeParameters.length > 0 ? `<${typeParameters.join(', ')}>` : '';
  return `${generic}(${describeParameters(catalog, signature)}): ${extras.length > 0 ? `{ ${fields.join(', ')} }` : result}`;
}

function spell({ value }: Constant): string {
  if (value?.$case === 'bigInteger') return `${value.value}n`;
  return value?.$case === 'text' ? JSON.stringify(value.value) : String(value?.value);
}
