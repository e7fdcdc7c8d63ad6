import { outputOf } from './shell.mjs';

const MAJOR_VERSION = 10;

export const HOW_TO_GET_DOTNET = `Install the .NET ${MAJOR_VERSION} SDK from https://dotnet.microsoft.com/download, and put \`dotnet\` on the PATH.`;

export function hasDotnetSdk() {
  const sdks = outputOf('dotnet', ['--list-sdks']) ?? '';
  return sdks.split('\n').some((line) => Number.parseInt(line, 10) >= MAJOR_VERSION);
}
