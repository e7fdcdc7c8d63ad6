/**
 * Says how values of one C++ type pass between the host and the library. It pairs a type of the
 * contract with the C++ codec that converts it. `shim/outrigger/values.h` describes codecs.
 */
export interface Marshaller {
  /** The index of the type in the contract. */
  readonly type: number;
  /** The codec, as a C++ type. */
  readonly codec: string;
  /** The C type that the host passes. */
  readonly wire: string;
  /** Writes the C++ expression that turns a wire value into the library's value. */
  decode(wire: string): string;
  /** Writes the C++ expression that turns the library's value into a wire value. */
  encode(value: string): string;
}

/** Spells an instance of one of the shim's codec templates. */
export function codecName(template: string, ...parameters: readonly (string | number)[]): string {
  return `outrigger::${template}<${parameters.join(', ')}>`;
}

/** Makes a marshaller that calls one of the shim's codecs. */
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

/**
 * Makes a marshaller for a type that needs no conversion. Its code uses no template, which keeps a
 * large shim quick to compile.
 */
export function passThrough(type: number, spelling: string): Marshaller {
  const codec = spelling === 'void' ? 'outrigger::Void' : codecName('Same', spelling);
  return { type, codec, wire: spelling, decode: (wire) => wire, encode: (value) => value };
}

/** Makes a marshaller for a C++ reference, which the host passes as a pointer. */
export function byReference(type: number, spelling: string): Marshaller {
  return { ...withCodec(type, 'Reference', spelling), wire: `${spelling}*`, decode: (wire) => `*${wire}` };
}
