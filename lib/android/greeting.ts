import type { Adb } from '@yume-chan/adb';
import { run } from './command';

/** What is asked of a phone as soon as it answers. */
export interface Greeting {
  /** adbd answers long before the rest of Android does. */
  hasBooted: boolean;
  model: string;
  /**
   * The same on every way to the phone, until it restarts. A serial number alone would not do: all
   * emulators share one. Absent where the shell may not read it, as before Android 9.
   */
  identity: string | undefined;
  /** Found without running it, which would ask the user. */
  hasSu: boolean;
}

const SCRIPT =
  'getprop sys.boot_completed; getprop ro.product.model; getprop ro.serialno; cat /proc/sys/kernel/random/boot_id; command -v su';

export async function greet(adb: Adb): Promise<Greeting> {
  const { stdout } = await run(adb, ['sh', '-c', SCRIPT]);
  const text = new TextDecoder().decode(stdout);
  const [booted, model = '', serial, bootId = ''] = text.split(/\r?\n/);
  return {
    hasBooted: booted === '1',
    model,
    identity: /^[\da-f-]{36}$/.test(bootId) ? `${serial} ${bootId}` : undefined,
    hasSu: /\/su\s*$/.test(text),
  };
}
