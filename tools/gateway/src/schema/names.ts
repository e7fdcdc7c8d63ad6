/** Words for the symbols in operators and type names, longest first. */
const symbolWords = Object.entries({
  '[]': 'Index',
  '()': 'Call',
  '->': 'Arrow',
  '++': 'Increment',
  '--': 'Decrement',
  '==': 'Equal',
  '!=': 'NotEqual',
  '<=': 'LessOrEqual',
  '>=': 'GreaterOrEqual',
  '<<': 'ShiftLeft',
  '>>': 'ShiftRight',
  '+': 'Plus',
  '-': 'Minus',
  '*': 'Times',
  '/': 'Divide',
  '%': 'Remainder',
  '<': 'Less',
  '>': 'Greater',
  '=': 'Assign',
  '!': 'Not',
  '&': 'And',
  '|': 'Or',
  '^': 'Xor',
  '~': 'Complement',
});

function words(name: string): string[] {
  const spelled = /^operator\W+$/.test(name)
    ? symbolWords.reduce((text, [symbol, word]) => text.replaceAll(symbol, ` ${word} `), name)
    : name;
  const found = spelled
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\p{ASCII}]/gu, (letter) => ` u${letter.codePointAt(0)?.toString(16)} `)
    .split(/[^A-Za-z0-9]+|(?<=[a-z0-9])(?=[A-Z][a-z])|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/)
    .filter(Boolean)
    .map((word) => word.toLowerCase());
  return /^[a-z]/.test(found[0] ?? '') ? found : ['x', ...found];
}

export function pascalCase(name: string): string {
  return words(name)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join('');
}

export function snakeCase(name: string): string {
  return words(name).join('_');
}

/** What `buf lint` wants the values of this enumeration to start with. */
export function valuePrefix(enumeration: string): string {
  return `${enumeration.replace(/(?<=[a-z])(?=[A-Z])|(?<=.)(?=[A-Z][a-z])/g, '_').toUpperCase()}_`;
}

/** A library's text as part of a comment, which it must not be able to end. */
export function oneLine(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\s]+/gu, ' ')
    .replaceAll('*/', '* /')
    .trim();
}

/** Hands out names that differ in more than case and underscores, which code generators discard. */
export class NameScope {
  readonly #taken = new Set<string>();

  constructor(...reserved: string[]) {
    for (const name of reserved) this.claim(name);
  }

  /** Takes the first of these that is free or, failing that, the last with a number after it. */
  claim(...choices: [string, ...string[]]): string {
    let name = choices.find((choice) => !this.#taken.has(keyOf(choice)));
    for (let suffix = 2; name === undefined || this.#taken.has(keyOf(name)); suffix++) {
      name = `${choices.at(-1)}${suffix}`;
    }
    this.#taken.add(keyOf(name));
    return name;
  }
}

function keyOf(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}

/** Names the fields of one message. */
export class FieldNames {
  // protobufjs would find `constructor` on every object.
  readonly #scope = new NameScope('constructor');

  claim(name: string): string {
    return this.#scope.claim(snakeCase(name));
  }
}
