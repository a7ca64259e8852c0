import { tidy, unreadable } from '../output';

/** All that `getprop` prints. A value may span lines. */
export function parseProperties(output: string): Map<string, string> {
  const found = [...tidy(output).matchAll(/^\[([^\]\n]+)\]: \[([^]*?)\]$/gm)];
  if (found.length === 0) unreadable(output);
  return new Map(found.map(([, name = '', value = '']) => [name, value]));
}
