import { AdbDaemonWebUsbDeviceManager } from '@yume-chan/adb-daemon-webusb';
import type { Runtime } from 'webextension-polyfill';
import { askBackground } from '../browser/errands';
import { WorkerKeeper } from '../browser/worker-keeper';
import type { HostState } from '../channel/contract';
import { credentialsIn } from '../connection/credentials';
import { HeaderRules } from '../forward/header-rules';
import { Traffic, TRAFFIC_CHANNEL, type TrafficReport } from '../forward/traffic';
import { isOfficialServer, SERVER_ASSET } from '../mirror/server-release';
import { AllowedOrigins } from '../page-api/allowed-origins';
import { servePage } from '../page-api/serve-page';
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

export interface Host {
  serveView(port: MessagePort): Promise<void>;
  servePage(port: Runtime.Port): void;
}

/** Puts the host together, and starts connecting the known phones. */
export function startHost(): Host {
  const changes = new EventTarget();
  const onChange = (): void => void changes.dispatchEvent(new Event('change'));

  const traffic = new Traffic(new WorkerKeeper(), (origin, port) => {
    for (const phone of phones.all) phone.forwards.discover(origin, port);
  });
  new BroadcastChannel(TRAFFIC_CHANNEL).onmessage = ({ data }: MessageEvent<TrafficReport>) =>
    traffic.receive(data);
  const phones: Phones = new Phones(
    {
      credentials: credentialsIn(stored('adb-key', 1)),
      loadServerJar,
      network: {
        traffic,
        rules: new HeaderRules((update) => askBackground('updateRules', update)),
      },
      browserChoices: stored('browser-choices', 1),
    },
    onChange,
  );
  const discovery = new Discovery(
    phones,
    AdbDaemonWebUsbDeviceManager.BROWSER,
    stored('addresses', 1),
  );
  const origins = new AllowedOrigins(
    stored('allowed-origins', 1),
    (all) => askBackground('injectPageApi', all),
    onChange,
  );

  const started = Promise.all([discovery.start(), origins.restore().catch(console.error)]);
  const services = {
    phones,
    changes,
    state: (): HostState => ({ ...phones.state, allowedOrigins: origins.all }),
    handlers: requestHandlers(phones, discovery, origins),
  };
  return {
    serveView: (port) => started.then(() => ViewSession.serve(port, services)),
    servePage: (port) => servePage(port, { phones, changes, origins, started }),
  };
}
