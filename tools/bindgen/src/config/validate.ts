import { z } from 'zod';
import { BindError } from '../errors/bind-error.js';
import { didYouMean } from '../names/did-you-mean.js';

type Issue = z.core.$ZodIssue;

/**
 * Parses `value`, or throws a `BindError` that starts with `heading` and lists each fault by its
 * path.
 */
export function validate<TSchema extends z.ZodType>(
  schema: TSchema,
  value: unknown,
  heading: string,
): z.output<TSchema> {
  const parsed = schema.safeParse(value, { error: describeUnknownKeys });
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.flatMap((issue) => explain(issue, []));
  throw new BindError([`${heading}:`, ...faults.map((fault) => `  ${fault}`)].join('\n'));
}

/** Replaces zod's message for an unknown key with one that suggests the right key. */
function describeUnknownKeys(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys' || !(issue.inst instanceof z.ZodObject)) return undefined;
  const known = Object.keys(issue.inst.shape);
  return issue.keys
    .map((key) => `Unknown key '${key}'.${didYouMean(key, known) || ` The keys are: ${known.join(', ')}.`}`)
    .join(' ');
}

/** Turns one of zod's issues into lines for the user, each with the path of the faulty value. */
function explain(issue: Issue, outer: readonly PropertyKey[]): string[] {
  const path = [...outer, ...issue.path];
  const at = path.length > 0 ? `${z.core.toDotPath(path)}: ` : '';
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [at + issue.message];
  // For a union, report on the alternative that the user most likely meant: one of the right kind,
  // with the fewest faults.
  const [meant] = issue.errors.filter((faults) => !faults.some(expectation)).sort((a, b) => a.length - b.length);
  if (meant) return meant.flatMap((fault) => explain(fault, path));
  const expected = new Set(issue.errors.flat().map(expectation));
  expected.delete('');
  return [`${at}Expected ${[...expected].join(' or ')}.`];
}

/**
 * If an issue says that the whole value is of the wrong kind, returns the kind that was expected.
 * Otherwise it is empty.
 */
function expectation(issue: Issue): string {
  if (issue.path.length > 0) return '';
  if (issue.code === 'invalid_type') return issue.expected;
  return issue.code === 'invalid_value' ? issue.values.map((value) => `'${String(value)}'`).join(' or ') : '';
}
