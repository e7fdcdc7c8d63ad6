const ISO_AND_POSIX = `
  aio alloca assert byteswap complex ctype dirent dlfcn endian errno fcntl features fenv float fnmatch getopt glob grp
  iconv inttypes iso646 langinfo limits locale malloc math memory netdb poll pthread pwd regex sched semaphore setjmp
  signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string strings syslog termios tgmath
  threads time uchar unistd utime wchar wctype`
  .trim()
  .split(/\s+/);

/**
 * Whether the name in an `#include` is that of a header of the language, the system or the
 * processor.
 */
export function isStandardHeader(name: string): boolean {
  if (/^(sys|arpa|net|netinet)\/|intrin\.h$|^arm_\w+\.h$|^[a-z_]+$/.test(name)) return true;
  return ISO_AND_POSIX.includes(name.replace(/\.h$/, ''));
}

/**
 * Whether a name is one that the C library keeps for itself. Its headers declare many that it does
 * not export.
 */
export function isReserved(name: string): boolean {
  return name.startsWith('__');
}
