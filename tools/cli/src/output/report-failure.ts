const defects = [TypeError, RangeError, ReferenceError, SyntaxError];

/** Prints an error and makes the exit code 1. Only a defect in Outrigger gets a stack, which a user cannot act on. */
export function reportFailure(error: unknown): void {
  const isDefect = defects.some((defect) => error instanceof defect);
  const text = error instanceof Error ? (isDefect && error.stack) || error.message : String(error);
  process.stderr.write(`error: ${text}\n`);
  process.exitCode = 1;
}
