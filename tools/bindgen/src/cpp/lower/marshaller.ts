/** How one C++ type crosses the shim: its type in the contract, and the codec that converts it (see `values.h`). */
export interface Marshaller {
  readonly type: number;
  readonly codec: string;
  /** The C type that the host passes. */
  readonly wire: string;
  /** The C++ value of a wire. */
  decode(wire: string): string;
  /** The wire of a C++ value. */
  encode(value: string): string;
}

export function codecName(template: string, ...parameters: readonly (string | number)[]): string {
  return `outrigger::${template}<${parameters.join(', ')}>`;
}

export function withCodec(type: number, template: string, ...parameters: readonly (string | number)[]): Marshaller {
  const codec = codecName(template, ...parameters);
  return {
    type,
    codec,
    wire: `${codec}::Wire`,
    decode: (wire) => `${codec}::raise(${wire})`,
    encode: (value) => `${codec}::lower(${value})`,
  };
}

/** It crosses as it is. The code that uses it needs no template, which keeps a large shim quick to compile. */
export function passThrough(type: number, spelling: string): Marshaller {
  const codec = spelling === 'void' ? 'outrigger::Void' : codecName('Same', spelling);
  return { type, codec, wire: spelling, decode: (wire) => wire, encode: (value) => value };
}

export function byReference(type: number, spelling: string): Marshaller {
  return { ...withCodec(type, 'Reference', spelling), wire: `${spelling}*`, decode: (wire) => `*${wire}` };
}
