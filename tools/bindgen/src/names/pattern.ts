/** Whether a name has a wildcard. The `*` of `operator*` is not one. */
export function isPattern(name: string): boolean {
  return /[*?]/.test(name) && !/\boperator\*=?$/.test(name);
}

/** Tests a name against patterns, in which `*` stands for any text and `?` for one character. */
export function matcher(patterns: readonly string[]): (name: string) => boolean {
  const sources = patterns.map((pattern) => {
    const literal = pattern.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
    return isPattern(pattern) ? literal.replaceAll('\\*', '.*').replaceAll('\\?', '.') : literal;
  });
  const expression = new RegExp(`^(?:${sources.join('|')})$`, 's');
  return (name) => patterns.length > 0 && expression.test(name);
}
