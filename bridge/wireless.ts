import { AdbServerClient } from '@yume-chan/adb';
import { withTimeLimit } from '../lib/async';
import { parsePairingCode, parseWirelessAddress } from '../lib/bridge/wireless';
import { explain, messageOf, ProblemError } from '../lib/problems';

const TIME_LIMIT_MS = 30_000;

export async function pair(client: AdbServerClient, address: string, code: string): Promise<void> {
  const pairing = client.wireless.pair(parseWirelessAddress(address), parsePairingCode(code));
  await withTimeLimit(pairing, TIME_LIMIT_MS).catch((error: unknown) => {
    const isOld = messageOf(error).includes('unknown host service');
    throw isOld ? new ProblemError('pairingUnsupported') : explain(error, 'pairingFailed');
  });
}

export async function connect(client: AdbServerClient, address: string): Promise<void> {
  const connecting = client.wireless.connect(parseWirelessAddress(address));
  await withTimeLimit(connecting, TIME_LIMIT_MS).catch((error: unknown) => {
    // The second means that the phone is showing its prompt.
    const isListed =
      error instanceof AdbServerClient.AlreadyConnectedError ||
      messageOf(error).startsWith('failed to authenticate');
    if (!isListed) throw explain(error, 'wirelessFailed');
  });
}

/** adb asks for leave only when it connects. */
export async function askAgain(client: AdbServerClient, serial: string): Promise<void> {
  if (!/:\d+$/.test(serial)) return client.reconnectDevice({ serial });
  await client.wireless.disconnect(serial);
  await connect(client, serial);
}
