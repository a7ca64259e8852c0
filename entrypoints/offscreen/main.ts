import browser from 'webextension-polyfill';
import { acceptPorts } from '../../lib/browser/host-port';
import { startHost } from '../../lib/host/host';

const host = startHost();
browser.runtime.onConnect.addListener(host.servePage);
acceptPorts(navigator.serviceWorker, host.serveView);
navigator.serviceWorker.startMessages();
