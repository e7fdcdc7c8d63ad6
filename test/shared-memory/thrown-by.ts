/** What the code throws. Fails the test if it throws nothing. */
export function thrownBy(code: () => unknown) {
  try {
    code();
  } catch (error) {
    return error;
  }
  throw new Error(`This did not throw: ${code}`);
}
