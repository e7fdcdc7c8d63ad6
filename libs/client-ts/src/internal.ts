// What the tools share with the run-time library. Users cannot import this: it is not in the package's exports.
export * from './generated/outrigger/v1/contract.js';
