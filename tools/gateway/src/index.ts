export { planProto, writeProto } from './proto/proto-file.js';
export { type Gateway, type GatewayOptions, startGateway } from './server/start-gateway.js';
