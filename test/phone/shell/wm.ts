import { NATURAL_SIZE, PIXEL_RATIO } from '../android/device';
import type { Command } from './command';

/** Only reading the size and the density. `-d` came with Android 10. */
export const wm: Command = ({ device, args }) => {
  const [, what, id = '0'] = /^(size|density)(?: -d (\d+))?$/.exec(args.join(' ')) ?? [];
  if (!what || (args.length > 1 && device.profile.sdk < 29))
    return { stderr: `Unknown command: ${args[0]}\n`, exitCode: 255 };
  const { size, pixelRatio } =
    id === '0'
      ? { size: NATURAL_SIZE, pixelRatio: PIXEL_RATIO }
      : (device.otherDisplays.get(Number(id)) ?? { size: { width: 0, height: 0 }, pixelRatio: 0 });
  const value = what === 'size' ? `${size.width}x${size.height}` : pixelRatio * 160;
  return { stdout: `Physical ${what}: ${value}\n` };
};
