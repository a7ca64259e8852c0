import { acceptPorts } from '../../lib/browser/host-port';
import { startHost } from '../../lib/host/host';

acceptPorts(navigator.serviceWorker, startHost());
navigator.serviceWorker.startMessages();
