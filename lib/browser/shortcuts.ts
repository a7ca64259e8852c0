import { HostClient } from '../channel/client';
import { BUTTONS } from '../input/buttons';
import { explain } from '../problems';
import { save } from './downloads';
import { showOnIcon } from './icon-badge';
import { handToHost } from './offscreen';

let connecting: Promise<HostClient> | undefined;

/** One channel for as long as the worker lives, so that quick presses keep their order. */
function hostClient(): Promise<HostClient> {
  const drop = (): void => (connecting = undefined);
  if (!connecting) {
    const { port1, port2 } = new MessageChannel();
    connecting = handToHost(port2).then(() => HostClient.connect(port1));
    connecting.then(({ closed }) => closed.addEventListener('abort', drop), drop);
  }
  return connecting;
}

export async function runShortcut(name: string): Promise<void> {
  try {
    const host = await hostClient();
    const button = BUTTONS.find((known) => known === name);
    if (button) await host.request('press', { phone: undefined, button });
    if (name === 'screenshot') await save(await host.request('screenshot', { phone: undefined }));
    await showOnIcon(undefined);
  } catch (error) {
    await showOnIcon(explain(error).problem);
  }
}
