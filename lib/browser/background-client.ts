import { HostClient } from '../channel/client';
import { handToHost } from './offscreen';

let connecting: Promise<HostClient> | undefined;

/** One channel for as long as the worker lives, so that quick presses keep their order. */
export function hostClient(): Promise<HostClient> {
  const drop = (): void => (connecting = undefined);
  if (!connecting) {
    const { port1, port2 } = new MessageChannel();
    connecting = handToHost(port2).then(() => HostClient.connect(port1));
    connecting.then(({ closed }) => closed.addEventListener('abort', drop), drop);
  }
  return connecting;
}
