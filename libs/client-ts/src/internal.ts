// What the tools share with the run-time library. Users cannot import this: it is not in the package's exports.
export { OutriggerError } from './api/outrigger-error.js';
export { defineBinding } from './client/define-binding.js';
export { Catalog, type Entry, groupBy, type TypeKind } from './contract/catalog.js';
export { compareOverloads } from './contract/compare-overloads.js';
export { describeParameters, describeType } from './contract/describe-type.js';
export { FORMAT_VERSION, loadContract } from './contract/load-contract.js';
export { outputsOf, type Placed, visibleParameters } from './contract/parameters.js';
export { type Numeric, numerics } from './contract/primitives.js';
export { safeName } from './contract/safe-name.js';
export * from './generated/outrigger/v1/contract.js';
export { TimeKind } from './generated/outrigger/v1/value.js';
export type { HostChoice, HostCommand } from './hosts/host-command.js';
export { locateHost } from './hosts/locate-host.js';
export { packageRoot } from './hosts/package-root.js';
export { startHost } from './launch/start-host.js';
export { decodeTime, encodeTime } from './values/time.js';
