import { argumentsAs } from '../contract/generic-arguments.js';
import { Request } from '../session/request.js';
import type { Caller } from './caller.js';
import type { ChosenOverload } from './choose-overload.js';
import { addOutputs } from './encode-arguments.js';

/** Builds the request for the chosen overload. */
export function createRequest(caller: Caller, { plan, context, values }: ChosenOverload): Request {
  const { client, receiver, through, typeArguments, memory } = caller;
  const member = plan.entry?.member;
  const target = receiver && !plan.extension ? context.use(receiver) : 0;
  const request = new Request(context, plan.operation, plan.entry?.index ?? 0, target, values);
  request.signature = plan.signature;
  request.isThreadSafe = member?.threadSafe ?? false;
  request.call.memory = memory;
  if (typeArguments) request.call.memberArguments = typeArguments;
  if (through && member) {
    request.call.classArguments = argumentsAs(client.catalog, through, member.owner);
  }
  if (plan.outputs.length > 0 || plan.codes.length > 0) {
    request.buildResult = addOutputs(plan, values, context);
  }
  return request;
}
