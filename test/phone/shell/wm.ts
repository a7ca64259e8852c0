import { NATURAL_SIZE, PIXEL_RATIO } from '../android/device';
import type { Command } from './command';

/** Only reading the size and the density. */
export const wm: Command = ({ args }) => {
  const { width, height } = NATURAL_SIZE;
  if (args.join(' ') === 'size') return { stdout: `Physical size: ${width}x${height}\n` };
  if (args.join(' ') === 'density') return { stdout: `Physical density: ${PIXEL_RATIO * 160}\n` };
  return { stderr: `Unknown command: ${args[0]}\n`, exitCode: 255 };
};
