import type { AdbSocket } from '@yume-chan/adb';
import { ignore } from '../async';
import type { Params } from '../channel/contract';
import type { RelayedSockets } from '../channel/relayed-sockets';
import { explain, ProblemError } from '../problems';
import type { Phones } from './phones';

const MAX_SOCKETS_PER_VIEW = 128;

/** Closes `to` once it has been given all that `from` had. */
function pass(from: AdbSocket, to: AdbSocket): void {
  from.readable
    .pipeTo(to.writable, { preventClose: true, preventAbort: true })
    .catch(ignore)
    .then(() => to.close())
    .catch(ignore);
}

/** Opens a socket on the phone for a view. It closes with the view's end of it, or with the view. */
export async function openSocketFor(
  sockets: RelayedSockets,
  phones: Phones,
  { phone, id, service }: Params<'openSocket'>,
): Promise<Record<string, never>> {
  if (sockets.count >= MAX_SOCKETS_PER_VIEW)
    throw new ProblemError('commandFailed', 'Too many sockets are open.');
  const viewEnd = sockets.create(id, service);
  try {
    const adb = await phones.require(phone).connection.require();
    const phoneEnd = await adb.createSocket(service);
    pass(phoneEnd, viewEnd);
    pass(viewEnd, phoneEnd);
    return {};
  } catch (error) {
    void viewEnd.close();
    throw explain(error, 'commandFailed');
  }
}
