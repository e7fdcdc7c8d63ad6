import { isatty } from 'node:tty';

/** Runs `work`, and shows what it reports on standard error: by a spinner in a terminal, else a line for each step. */
export async function withProgress<TResult>(
  name: string,
  work: (progress: (message: string) => void) => Promise<TResult>,
): Promise<TResult> {
  if (!isatty(2)) return work((message) => console.error(`${name}: ${message}`));
  const { default: createSpinner } = await import('yocto-spinner');
  const spinner = createSpinner({ text: `${name}: binding` }).start();
  try {
    return await work((message) => {
      spinner.text = `${name}: ${message}`;
    });
  } finally {
    spinner.stop();
  }
}
