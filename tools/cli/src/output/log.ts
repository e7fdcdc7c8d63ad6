export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'off'];

export type Log = (level: 'debug' | 'info' | 'warn' | 'error', message: string) => void;

/** Logs as a host does: a line of JSON on standard error, for each message of at least this level. */
export function createLog(lowest = 'info'): Log {
  return (level, message) => {
    if (LOG_LEVELS.indexOf(level) < LOG_LEVELS.indexOf(lowest)) return;
    console.error(JSON.stringify({ time: new Date().toISOString(), level, message }));
  };
}
