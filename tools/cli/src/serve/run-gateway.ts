import type { LaunchOptions } from 'outrigger';
import { type Gateway, type GatewayOptions, planProto, startGateway } from '#gateway';
import type { FoundBinding } from '../lookup/find-binding.js';
import { createLog } from '../output/log.js';
import { reportFailure } from '../output/report-failure.js';
import { onStopSignal } from './on-stop-signal.js';
import { CANNOT_START } from './served-host.js';

export type GatewayFlags = Omit<GatewayOptions, 'directory' | 'schema' | 'launch' | 'log' | 'token'> &
  Pick<
    LaunchOptions,
    'library' | 'concurrency' | 'command' | 'runtime' | 'apartment' | 'encoding' | 'timeoutMs' | 'killAfterMs'
  > & {
    readonly proto: string;
    readonly logLevel?: string;
  };

/** These configure the gateway. Its host would read them too, and the library has no business with the token. */
const ownVariables = ['LISTEN', 'TOKEN', 'TOKEN_FILE', 'TLS_CERT', 'TLS_KEY', 'TLS_CLIENT_CA', 'INSECURE', 'LOG_LEVEL'];

/** Serves a binding's typed API until this process is asked to stop. */
export async function runGateway({ directory, contract }: FoundBinding, flags: GatewayFlags): Promise<void> {
  const { library, concurrency, command, runtime, apartment, encoding, timeoutMs, killAfterMs, ...own } = flags;
  const { proto, logLevel, ...options } = own;
  const log = createLog(logLevel);
  const token = process.env.OUTRIGGER_TOKEN;
  for (const name of ownVariables) delete process.env[`OUTRIGGER_${name}`];

  const { schema, state, path } = planProto(contract, proto);
  if (state === 'missing')
    log('warn', `There is no ${path}, so fields are numbered afresh. Give --proto if you keep one.`);
  if (state === 'stale') log('warn', `${path} is out of date. Its numbers are kept; run \`outrigger proto\`.`);

  const launch = { library, concurrency, command, runtime, apartment, encoding, timeoutMs, killAfterMs };
  let gateway: Gateway;
  try {
    gateway = await startGateway({ ...options, directory, schema, token, launch, log });
  } catch (error) {
    reportFailure(error);
    process.exitCode = CANNOT_START;
    return;
  }
  const stopped = new Promise<void>((resolve) => onStopSignal(resolve, () => process.exit(130)));
  console.log(`listening on ${gateway.address}`);
  await stopped;
  log('info', 'Draining.');
  await gateway.close();
}
