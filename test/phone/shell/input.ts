import { INJECTION_DENIED } from '../android/input-dispatcher';
import { SYSTEM_KEYS } from '../android/key-map';
import type { Command } from './command';

const NAMED_KEYS = new Map(Object.entries(SYSTEM_KEYS));
const KEYCODE_UNKNOWN = 0;

/** Only `input keyevent`. */
export const input: Command = ({ device, args: [verb, ...keys] }) => {
  if (verb !== 'keyevent') return { stderr: `Unknown command: ${verb}\n`, exitCode: 255 };
  for (const key of keys) {
    const keyCode = /^\d+$/.test(key) ? Number(key) : NAMED_KEYS.get(key.replace('KEYCODE_', ''));
    if (!device.input.press(keyCode ?? KEYCODE_UNKNOWN)) {
      const exception = `java.lang.SecurityException: ${INJECTION_DENIED}`;
      return {
        stderr: `\nException occurred while executing 'keyevent':\n${exception}\n`,
        exitCode: 255,
      };
    }
  }
  return {};
};
