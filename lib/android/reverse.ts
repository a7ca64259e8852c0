import type { Adb, AdbIncomingSocketHandler } from '@yume-chan/adb';
import { ignore } from '../async';
import { sdkLevel } from './facts';

/** From Android 8, adbd can be told an address. Without one, it would listen on Wi-Fi too. */
const FIRST_SDK_WITH_ADDRESSES = 26;

/** Makes the phone's loopback port lead to `accept`. Returns the function that undoes it. */
export async function reversePort(
  adb: Adb,
  port: number,
  accept: AdbIncomingSocketHandler,
): Promise<() => Promise<void>> {
  const hasAddresses = (await sdkLevel(adb)) >= FIRST_SDK_WITH_ADDRESSES;
  const tunnel = await adb.transport.addReverseTunnel(accept);
  let listeners = 0;
  const listen = async (spec: string): Promise<void> => {
    await adb.reverse.addExternal(spec, tunnel);
    listeners++;
  };
  const undo = async (): Promise<void> => {
    await adb.transport.removeReverseTunnel(tunnel);
    // adbd renames each listener after its port alone.
    for (; listeners > 0; listeners--) await adb.reverse.remove(`tcp:${port}`).catch(ignore);
  };
  try {
    await listen(hasAddresses ? `tcp:localhost:${port}` : `tcp:${port}`);
  } catch (error) {
    await undo();
    throw error;
  }
  // Android 8 to 10 refuse this one.
  if (hasAddresses) await listen(`tcp:[::1]:${port}`).catch(ignore);
  return undo;
}
