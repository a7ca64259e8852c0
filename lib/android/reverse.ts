import type { Adb, AdbIncomingSocketHandler } from '@yume-chan/adb';
import { ignore } from '../async';
import { sdkLevel } from './facts';

/** From Android 8, adbd can be told an address. Without one, it would listen on Wi-Fi too. */
const FIRST_SDK_WITH_ADDRESSES = 26;

/** Makes the phone's loopback port lead to a service of the computer. Returns what undoes it. */
export async function listenOnPhone(
  adb: Adb,
  port: number,
  target: string,
): Promise<() => Promise<void>> {
  const hasAddresses = (await sdkLevel(adb)) >= FIRST_SDK_WITH_ADDRESSES;
  await adb.reverse.addExternal(hasAddresses ? `tcp:localhost:${port}` : `tcp:${port}`, target);
  // Android 8 to 10 refuse this one.
  const hasSecond =
    hasAddresses && (await adb.reverse.addExternal(`tcp:[::1]:${port}`, target).catch(ignore));
  return async () => {
    // adbd renames each listener after its port alone.
    for (let left = hasSecond ? 2 : 1; left > 0; left--)
      await adb.reverse.remove(`tcp:${port}`).catch(ignore);
  };
}

/** Makes the phone's loopback port lead to `accept`. Returns the function that undoes it. */
export async function reversePort(
  adb: Adb,
  port: number,
  accept: AdbIncomingSocketHandler,
): Promise<() => Promise<void>> {
  const tunnel = await adb.transport.addReverseTunnel(accept);
  try {
    const stopListening = await listenOnPhone(adb, port, tunnel);
    return async () => {
      await adb.transport.removeReverseTunnel(tunnel);
      await stopListening();
    };
  } catch (error) {
    await adb.transport.removeReverseTunnel(tunnel);
    throw error;
  }
}
