/** What `launch` needs to run the Windows host here. */
export const onWindows = process.platform === 'win32' ? {} : { command: ['wine'] };

/** A path of this machine, as the Windows host sees it. */
export const windowsPath = (path: string) => (process.platform === 'win32' ? path : `Z:${path.replaceAll('/', '\\')}`);
