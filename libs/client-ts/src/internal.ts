// What the tools share with the run-time library. Users cannot import this: it is not in the
// package's exports.
export { OutriggerError } from './api/outrigger-error.js';
export { defineBinding } from './client/define-binding.js';
export { differInResult, eclipsedEnumerations } from './contract/ambiguous-overloads.js';
export { Catalog, type Entry, groupBy, type TypeKind } from './contract/catalog.js';
export { ANSI_CODE_PAGE, codePageOf, ENCODING_FORMS, UTF8_CODE_PAGE } from './contract/code-page.js';
export { describeParameters, describeType } from './contract/describe-type.js';
export { alternativesOf, needlessConversions } from './contract/exact-overloads.js';
export { FORMAT_VERSION, loadContract } from './contract/load-contract.js';
export { inCallOrder } from './contract/overload-order.js';
export { outputsOf, type Placed, visibleParameters } from './contract/parameters.js';
export { type Numeric, numerics } from './contract/primitives.js';
export { safeName } from './contract/safe-name.js';
export * from './generated/outrigger/v1/contract.js';
export { TimeKind } from './generated/outrigger/v1/value.js';
export { DOTNET_VERSION, escapeForMsbuild, findDotnet, runMsbuild } from './hosts/dotnet-command.js';
export { locatePortableHost } from './hosts/dotnet-host.js';
export { ownRuntime } from './hosts/dotnet-runtime.js';
export type { HostChoice, HostCommand } from './hosts/host-command.js';
export { locateHost } from './hosts/locate-host.js';
export { packageRoot } from './hosts/package-root.js';
export { WINDOWS_DESKTOP } from './hosts/windows-host.js';
export { startHost } from './launch/start-host.js';
export * from './object-files/read-object-file.js';
export { decodeTime, encodeTime } from './values/time.js';
