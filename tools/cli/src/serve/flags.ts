import { InvalidArgumentError, Option } from 'commander';
import { LOG_LEVELS } from '../output/log.js';

/** An option that can also be given as `OUTRIGGER_<NAME>`, as a host's settings can. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`OUTRIGGER_${option.name().replaceAll('-', '_').toUpperCase()}`);
}

export function count(flags: string, description: string): Option {
  return setting(flags, description).argParser((text) => {
    if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
    throw new InvalidArgumentError('Give a whole number.');
  });
}

/** Where a server listens, and who may call it. */
export function accessFlags(): Option[] {
  return [
    setting('--listen <address>', 'unix:PATH or HOST:PORT; port 0 picks a free one').makeOptionMandatory(),
    setting('--token-file <file>', 'holds the token that callers must send; or set OUTRIGGER_TOKEN'),
    setting('--tls-cert <file>', 'the certificate chain, as PEM'),
    setting('--tls-key <file>', "the certificate's private key, as PEM"),
    setting('--tls-client-ca <file>', 'require a client certificate from this authority'),
    // Commander would take any value of the variable as true, "false" included.
    new Option('--insecure', 'allow plaintext beyond loopback (env: OUTRIGGER_INSECURE=true)').default(
      ['true', '1'].includes(process.env.OUTRIGGER_INSECURE ?? '') || undefined,
    ),
  ];
}

/** Which host runs, and what it loads. */
export function hostFlags(): Option[] {
  return [
    setting('--library <path>', "a shared library, or a folder of assemblies, in place of the binding's"),
    count('--concurrency <threads>', 'the number of library threads (default: 1)'),
    ...platformFlags(),
  ];
}

/** How the host suits a library of another platform. */
export function platformFlags(): Option[] {
  return [
    setting('--command <wrapper>', 'run the host under this, such as wine; quote a word that has spaces').argParser(
      (text) => [...text.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word),
    ),
    setting('--runtime <id>', '.NET: the host to use, such as win-x86'),
    setting('--apartment <kind>', "on Windows: the library threads' apartment").choices(['sta', 'mta']),
    setting('--encoding <name>', "C and C++: narrow text's code page, such as 1252 (default: the binding's)"),
  ];
}

export function logLevelFlag(): Option {
  const description = 'logs are lines of JSON on standard error (default: info)';
  return setting('--log-level <level>', description).choices(LOG_LEVELS);
}
