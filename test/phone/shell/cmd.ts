import type { Command } from './command';
import { isForBrowser, parseIntent } from './intent';

/** Only `cmd package query-activities --components`. */
export const cmd: Command = ({ device, args: [service, verb, format, ...args] }) => {
  if (service !== 'package')
    return { stderr: `cmd: Can't find service: ${service}\n`, exitCode: 20 };
  if (verb !== 'query-activities' || format !== '--components') {
    return { stdout: `Unknown command: ${verb}\n`, exitCode: 255 };
  }
  const intent = parseIntent(args);
  const all = isForBrowser(intent) ? device.browsers : [];
  // For a web address, a default browser hides the others.
  const found =
    intent.data && device.defaultBrowser
      ? all.filter((name) => name === device.defaultBrowser)
      : all;
  return {
    stdout: found.map((name) => `${name}/.IntentDispatcher\n`).join('') || 'No activities found\n',
  };
};
