import { Catalog, type Contract, type Skipped } from '#client';
import { Codecs } from '../codecs/codecs.js';
import { constantOperation, handleOperations, memoryOperations } from '../operations/built-ins.js';
import { operationsOf } from '../operations/operations-of.js';
import { Definitions } from '../schema/definitions.js';
import type { History } from '../schema/history.js';
import { NameScope, oneLine, pascalCase, snakeCase } from '../schema/names.js';
import type { Operation, Rpc, Schema, Service } from '../schema/schema.js';

export function packageOf(contract: Contract): string {
  return `${snakeCase(contract.name)}.v1`;
}

/** Lays a library out as gRPC services: one for its free functions, and one for each class. */
export function buildSchema(contract: Contract, history: History): Schema {
  const catalog = new Catalog(contract);
  const definitions = new Definitions(catalog, history);
  const codecs = new Codecs(definitions);
  const skipped: Skipped[] = [];
  const services: Service[] = [];
  const stems = new NameScope();
  const rpcNames = new NameScope();

  const addService = (stem: string, comment: string, operations: Operation[], plainMessages = false) => {
    if (operations.length === 0) return;
    const name = `${stem}Service`;
    // `buf lint` lets a request be named after its RPC, with or without the service in front.
    const prefix = plainMessages ? '' : name;
    const claim = (wanted: string, other = wanted) =>
      rpcNames.claim(prefix + wanted, prefix + other).slice(prefix.length);
    // Names given before are taken first, so that a new overload never displaces the one that callers know.
    const before = history.rpcs(name);
    const kept = operations.map(({ origin }) => {
      const known = before.get(oneLine(origin))?.shift();
      return known && claim(known.name);
    });
    const rpcs = operations.map((operation, index): Rpc => {
      const rpc = kept[index] ?? claim(operation.name, operation.name + (operation.takes?.join('') ?? ''));
      const [requestType, responseType] = [`${prefix}${rpc}Request`, `${prefix}${rpc}Response`];
      definitions.addMessage(requestType, operation.request);
      definitions.addMessage(responseType, operation.response);
      return { ...operation, name: rpc, requestType, responseType };
    });
    services.push({ name, comment, rpcs });
  };

  const handleStem = stems.claim('Handle');
  const memoryStem = contract.library?.$case === 'native' ? stems.claim('Memory') : undefined;
  const library = pascalCase(contract.name);
  const functions = [...operationsOf(0, codecs, skipped), ...constantOperation(codecs)];
  addService(stems.claim(library, `${library}Library`), `The functions of ${contract.name}.`, functions, true);

  for (const [type, { kind }] of contract.types.entries()) {
    if (kind?.$case !== 'classType' || !kind.value.name) continue;
    const stem = definitions.nameOf(type);
    const bases = catalog.ancestors(type).slice(1);
    const inherits = bases.length > 0 ? ` Its handles also work as ${bases.map(codecs.describe).join(', ')}.` : '';
    const operations = operationsOf(type, codecs, skipped);
    addService(stems.claim(stem, `${stem}Class`), `The members of ${codecs.describe(type)}.${inherits}`, operations);
  }
  if (memoryStem) addService(memoryStem, 'Memory that keeps its address across calls.', memoryOperations(codecs));
  addService(handleStem, 'The leases of handles.', handleOperations(codecs));

  const roots = services.flatMap(({ rpcs }) => rpcs.flatMap((rpc) => [rpc.requestType, rpc.responseType]));
  // Overloads are often left out for one reason.
  const distinct = [...new Map(skipped.map((item) => [`${item.name} ${item.reason}`, item])).values()];
  return { packageName: packageOf(contract), services, skipped: distinct, ...definitions.reachableFrom(roots) };
}
