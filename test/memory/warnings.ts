import { onTestFinished } from 'vitest';

/** Collects the messages of the process's warnings until the running test ends. */
export function collectWarnings() {
  const messages: string[] = [];
  const collect = ({ message }: Error) => messages.push(message);
  process.on('warning', collect);
  onTestFinished(() => void process.off('warning', collect));
  return messages;
}
