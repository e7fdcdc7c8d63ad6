/** Why a relay cannot start, in the words that a host which listens for itself would use. */
export class StartRefusal extends Error {
  override readonly name = 'StartRefusal';
}
