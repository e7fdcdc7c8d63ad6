/** How one C++ type crosses the shim: its type in the contract, and the codec that converts it (see `values.h`). */
export interface Crossing {
  readonly type: number;
  readonly codec: string;
  /** The C type that the host passes. */
  readonly wire: string;
  /** The C++ value of a wire. */
  raise(wire: string): string;
  /** The wire of a C++ value. */
  lower(value: string): string;
}

export function codecName(template: string, ...parameters: readonly (string | number)[]): string {
  return `outrigger::${template}<${parameters.join(', ')}>`;
}

export function coded(type: number, template: string, ...parameters: readonly (string | number)[]): Crossing {
  const codec = codecName(template, ...parameters);
  return {
    type,
    codec,
    wire: `${codec}::Wire`,
    raise: (wire) => `${codec}::raise(${wire})`,
    lower: (value) => `${codec}::lower(${value})`,
  };
}

/** It crosses as it is. The code that uses it needs no template, which keeps a large shim quick to compile. */
export function same(type: number, spelling: string): Crossing {
  const codec = spelling === 'void' ? 'outrigger::Void' : codecName('Same', spelling);
  return { type, codec, wire: spelling, raise: (wire) => wire, lower: (value) => value };
}

export function referenced(type: number, spelling: string): Crossing {
  return { ...coded(type, 'Reference', spelling), wire: `${spelling}*`, raise: (wire) => `*${wire}` };
}
