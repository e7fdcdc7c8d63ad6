import { expect, test } from 'vitest';
import { readHeader } from './read-header.js';

/** The last line of the comment that the typings give a function. */
const docOf = (typings: string, name: string) =>
  new RegExp(`(?:/\\*\\*|\\n +\\*) ([^\\n]*?)\\s*\\*/\\n +${name}\\(`).exec(typings)?.[1];

test('each function gets the comment that describes it, wherever that stands', async () => {
  const { typings } = await readHeader(`
#define API extern
#define ARGS(list) list

/** Above. */
API int f1(void);

// Above, in
// two lines.
int f2(void);
int f3(void); /* Beside. */
int f4(void);

/* About something else. */

API int f5(void) ;
/*
   Below.
*/

API int f6 ARGS((int a, int b));
/* Below a macro's use. */

/* Above, across a blank line. */

int f7(void);
`);
  expect(['f1', 'f2', 'f3', 'f4', 'f5', 'f6', 'f7'].map((name) => docOf(typings, name))).toEqual([
    ...['Above.', 'two lines.', 'Beside.', undefined, 'Below.', "Below a macro's use.", 'Above, across a blank line.'],
  ]);
});
