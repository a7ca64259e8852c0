import { AdbDaemonWebUsbDeviceManager } from '@yume-chan/adb-daemon-webusb';
import { credentialsIn } from '../connection/credentials';
import { isOfficialServer, SERVER_ASSET } from '../mirror/server-release';
import { explain, ProblemError } from '../problems';
import { stored } from '../storage';
import { Discovery } from './discovery';
import { Phones } from './phones';
import { requestHandlers } from './requests';
import { ViewSession } from './view-session';

async function loadServerJar(): Promise<Uint8Array> {
  try {
    const jar = new Uint8Array(await (await fetch(`/${SERVER_ASSET}`)).arrayBuffer());
    if (!(await isOfficialServer(jar))) throw new ProblemError('serverDamaged');
    return jar;
  } catch (error) {
    throw explain(error, 'serverDamaged');
  }
}

/** Starts connecting the known phones. Returns the function that serves a view on its port. */
export function startHost(): (port: MessagePort) => Promise<void> {
  const phones = new Phones({ credentials: credentialsIn(stored('adb-key', 1)), loadServerJar });
  const usb = AdbDaemonWebUsbDeviceManager.BROWSER;
  const discovery = new Discovery(phones, usb, stored('addresses', 1));
  const handlers = requestHandlers(phones, discovery);
  const started = discovery.start();
  return async (port) => {
    await started;
    await ViewSession.serve(port, phones, handlers);
  };
}
