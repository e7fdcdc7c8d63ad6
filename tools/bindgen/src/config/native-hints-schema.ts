import { z } from 'zod';

const name = z.string().min(1);
const position = z.number().int().nonnegative();

/** An integer, or the name of one of the library's constants. */
const integer = z.union([z.number().int(), z.bigint(), name]);

/**
 * A fixed count; the name of a parameter or a field; `'return'`; a parameter's position; or a
 * function to ask.
 */
const length = z.union([position, name, z.strictObject({ param: position }), z.strictObject({ function: name })]);

const convention = z.enum(['cdecl', 'stdcall', 'fastcall']);

const pointerHint = z.strictObject({
  /** What to call a parameter, and so an output, in place of the header's name or of `arg1`. */
  name: z
    .string()
    .regex(/^[\p{L}_][\p{L}\p{N}_]*$/u)
    .optional(),
  /**
   * What the pointer is in TypeScript: a string, a `Uint8Array`, an array, the one value that it
   * points to, or a handle.
   */
  as: z.enum(['text', 'bytes', 'array', 'value', 'pointer']).optional(),
  /** The type that it really points to, as C spells it. For a `void *`, mostly. */
  to: name.optional(),
  /**
   * The library only writes to it. It leaves the signature, and the call resolves to
   * `{ result, <name> }`.
   */
  out: z.boolean().optional(),
  /** How many elements it points to. For an `out` buffer that the caller provides, the capacity. */
  length: length.optional(),
  /** A parameter that the length is multiplied by, as in `(ptr, size, count)`. */
  times: z.union([name, position]).optional(),
  /** A parameter that holds the index of the first element used. */
  offset: z.union([name, position]).optional(),
  /** For an `out` buffer: how many elements the library filled. Default: all. */
  used: length.optional(),
  /** The array ends with a null or a zero. */
  terminated: z.boolean().optional(),
  /** The function that frees what the library allocated here. */
  free: name.optional(),
  /**
   * What the library gives is `'owned'` by the caller, or `'borrowed'`. What it is given is
   * `'borrowed'` for the call, `'kept'` beyond it, or `'consumed'`.
   */
  ownership: z.enum(['owned', 'borrowed', 'kept', 'consumed']).optional(),
  /**
   * What it is borrowed from or kept by: a parameter's name or position, `'return'` or `'this'`.
   */
  owner: z.union([name, position]).optional(),
  /**
   * How long the library uses a callback, or a copy of text or of an array. Default for a callback:
   * `'client'`.
   */
  scope: z.enum(['call', 'once', 'replaced', 'client']).optional(),
  /** Always pass this, and leave the signature. */
  constant: integer.nullable().optional(),
  /** It is a callback's user data, which a closure makes needless. It leaves both signatures. */
  userData: z.boolean().optional(),
  /**
   * The library calls this function when it is done with the call's callbacks. It leaves the
   * signature.
   */
  destructor: z.boolean().optional(),
  /** For a callback of a 32-bit DLL: its calling convention, in place of the header's. */
  convention: convention.optional(),
  /**
   * For a callback that must not return: if it throws, the call in progress is abandoned, as by
   * `longjmp`, and rejects with that error.
   */
  onThrow: z.literal('unwind').optional(),
});

/**
 * A hint that is a single word. `'text'` is short for `{ as: 'text' }`, `'owned'` for
 * `{ ownership: 'owned' }`, and `'out'` for `{ out: true }`.
 */
const word = z.enum([
  ...['text', 'bytes', 'array', 'value', 'pointer'],
  ...['owned', 'borrowed', 'kept', 'consumed'],
  ...['out', 'terminated', 'userData', 'destructor'],
] as const);

export type HintWord = z.infer<typeof word>;

/** What a header cannot say about one parameter, result, field or variable. */
export interface ValueHint extends z.infer<typeof pointerHint> {
  /** For a callback: hints for its own parameters. */
  params?: Record<string, HintWord | ValueHint> | undefined;
  /** For a callback: a hint for its result. */
  returns?: HintWord | ValueHint | undefined;
}

const valueHint: z.ZodType<HintWord | ValueHint, HintWord | ValueHint> = z.union([
  word,
  pointerHint.extend({
    params: z.lazy(() => params).optional(),
    returns: z.lazy(() => valueHint).optional(),
  }),
]);

const params = z.record(z.string(), valueHint);

/**
 * The results that mean success. `'non-zero'` also stands for true, and for a pointer that is not
 * null. `'hresult'` fails a negative `HRESULT`, with the system's message.
 */
const success = z.union([z.enum(['non-negative', 'non-zero', 'hresult']), z.array(integer).min(1)]);

const functionHint = z.strictObject({
  /** By name, by pattern, or by position from 0. */
  params: params.optional(),
  returns: valueHint.optional(),
  /** Rejects the call unless its result means success. `false` undoes a pattern's check. */
  check: z
    .union([
      z.literal(false),
      success,
      z.strictObject({
        ok: success,
        /**
         * A function that describes the failure. If it returns a struct, add the field:
         * `'last_error.message'`.
         */
        message: name.optional(),
      }),
    ])
    .optional(),
  /**
   * Reports the `errno` that the call left: in the rejection if there is a `check`, else as
   * `{ result, errno }`.
   */
  errno: z.boolean().optional(),
  /**
   * For a DLL: reports what `GetLastError` gives after the call. It is in the rejection, with the
   * system's message, if there is a `check`. Otherwise the call resolves to `{ result, lastError }`.
   */
  lastError: z.boolean().optional(),
  /** For a function that a DLL exports with no name: its number in the export table. */
  ordinal: z.number().int().min(0).max(0xffff).optional(),
  /** For a 32-bit DLL: its calling convention, in place of the header's. Other targets ignore it. */
  convention: convention.optional(),
  /** It may run beside other calls, on another thread. */
  threadSafe: z.boolean().optional(),
  /**
   * The C types that take the place of `...`; or several such lists, each under the name of a new
   * function.
   */
  variadic: z.union([z.array(name), z.record(name, z.array(name))]).optional(),
});

const handleHint = z.strictObject({
  /**
   * The function that destroys one, or drops a reference to it. Without it, a typedef of `void *`
   * still becomes a type.
   */
  release: name.optional(),
  /** The function that adds a reference, if they are counted. */
  retain: name.optional(),
});

const eventHint = z.strictObject({
  /**
   * The function that installs a callback. If it takes a handle, the event is a member of that
   * handle.
   */
  subscribe: name,
  /** The function that removes it. Default: `subscribe` again, with a null callback. */
  unsubscribe: name.optional(),
  /**
   * Hints for the parameters of both functions that hold for this event alone, such as a `constant`
   * that picks it.
   */
  params: params.optional(),
});

const macroHint = z.strictObject({
  /**
   * Its parameters as C declares them, with or without names: `['z_streamp strm', 'int']`. Default:
   * none.
   */
  params: z.array(name).optional(),
  /** Default: `'void'`. */
  returns: name.optional(),
});

/**
 * The hints of a native binding. Names may be patterns, with `*` and `?`. C++ names are qualified,
 * as in `ns::Class::method`.
 */
export const hintsSchema = z.strictObject({
  /** The types whose objects have to be released, by name. */
  handles: z.record(name, handleHint).optional(),
  /**
   * Hints for functions and methods, by name or pattern. A name wins over a pattern, and a later
   * pattern over an earlier.
   */
  functions: z.record(name, functionHint).optional(),
  /** Hints for the fields of structs and unions. */
  structs: z.record(name, z.strictObject({ fields: params })).optional(),
  /** Hints for global variables, and for the data members of C++ classes. */
  variables: z.record(name, valueHint).optional(),
  /** Events to offer, each made of the functions that install and remove a callback. */
  events: z.record(name, eventHint).optional(),
  /** Macros to offer as functions, each with the signature that it lacks. They need a compiler. */
  macros: z.record(z.string().regex(/^[\p{L}_][\p{L}\p{N}_]*$/u), macroHint).optional(),
});

export type Hints = z.infer<typeof hintsSchema>;
export type FunctionHint = z.infer<typeof functionHint>;
export type EventHint = z.infer<typeof eventHint>;
export type LengthHint = z.infer<typeof length>;
