import type { Hints } from '../config/native-hints-schema.js';
import type { Draft } from '../native/draft.js';
import type { Exports } from '../native/exports.js';
import { hintStructs, hintVariables } from './hint-data.js';
import { hintEvents } from './hint-events.js';
import { hintFunctions } from './hint-functions.js';
import { consumeInReleasers, hintHandles } from './hint-handles.js';
import { inferConsumption, inferOwnership } from './infer-ownership.js';
import { Lookup } from './lookup.js';
import { Ledger } from './misfit.js';

/** Applies a binding's hints, and infers what they leave open. A `BindError` lists each hint that fits nothing. */
export function applyHints(draft: Draft, hints: Hints, exports: Exports): void {
  const [lookup, ledger] = [new Lookup(draft, exports), new Ledger()];
  hintStructs(hints.structs, lookup, ledger);
  hintVariables(hints.variables, lookup, ledger);
  const decided = hintFunctions(hints.functions, lookup, ledger);
  const handles = hintHandles(hints.handles, lookup, ledger);
  for (const [member, hinted] of decided) {
    inferOwnership(draft.types, member, hinted, handles);
    inferConsumption(draft, member, hinted);
  }
  consumeInReleasers(lookup);
  hintEvents(hints.events, lookup, ledger);
  ledger.close();
}
