import { createHash } from 'node:crypto';
import { runScrcpyServer } from '../scrcpy/server';
import type { Command } from './command';

const SCRCPY_3_3_3 = '7e70323ba7f259649dd4acce97ac4fefbae8102b2c6d91e2e7be613fd5354be0';

/** The only Java program that this phone can run is scrcpy's server, known by its sum. */
export const appProcess: Command = async ({ device, args: [, main, ...args], env, terminal }) => {
  const jarPath = env.get('CLASSPATH') ?? '';
  const jar = await device.fs.readFileBuffer(jarPath).catch(() => '');
  const isScrcpy = createHash('sha256').update(jar).digest('hex') === SCRCPY_3_3_3;
  // A main class that is not found aborts the runtime.
  if (!isScrcpy || main !== 'com.genymobile.scrcpy.Server') {
    return { stderr: 'Aborted\n', exitCode: 134 };
  }
  return { exitCode: await runScrcpyServer(device, jarPath, args, terminal) };
};
