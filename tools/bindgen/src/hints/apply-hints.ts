import type { Hints } from '../config/native-hints-schema.js';
import type { Draft } from '../contract/draft.js';
import { inferConsumption, inferOwnership } from '../inference/infer-ownership.js';
import type { Exports } from '../libraries/exports.js';
import { applyAttributes } from './apply-attributes.js';
import { hintStructs, hintVariables } from './hint-data.js';
import { hintEvents } from './hint-events.js';
import { hintFunctions } from './hint-functions.js';
import { consumeInReleasers, hintHandles } from './hint-handles.js';
import { HintTracker } from './hint-tracker.js';
import { Lookup } from './lookup.js';

/**
 * Applies a binding's hints, and infers what they leave open. A `BindError` lists each hint that
 * fits nothing.
 */
export function applyHints(draft: Draft, hints: Hints, exports: Exports): void {
  const lookup = new Lookup(draft, exports);
  const tracker = new HintTracker();
  hintStructs(hints.structs, lookup, tracker);
  hintVariables(hints.variables, lookup, tracker);
  const decided = hintFunctions(hints.functions, lookup, tracker);
  const handles = hintHandles(hints.handles, lookup, tracker);
  for (const [member, hinted] of decided) {
    inferOwnership(draft.types, member, hinted, handles);
    inferConsumption(draft, member, hinted);
    applyAttributes(member, hinted, lookup);
  }
  consumeInReleasers(lookup);
  hintEvents(hints.events, lookup, tracker);
  tracker.close();
}
