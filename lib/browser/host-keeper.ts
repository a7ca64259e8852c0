import browser from 'webextension-polyfill';
import { onAbort } from '../async';
import { hostClient } from './background-client';

const ALARM = 'keep-host';
/** So that a host that keeps ending is not restarted without a pause. */
const RESTART_INTERVAL_MS = 2000;

let watched: AbortSignal | undefined;

/** In the service worker: starts the host, and again if it is closed while the worker runs. */
export async function keepHost(): Promise<void> {
  const { closed } = await hostClient();
  if (closed === watched) return;
  watched = closed;
  const startTime = Date.now();
  onAbort(closed, () =>
    setTimeout(keepHost, Math.max(0, startTime + RESTART_INTERVAL_MS - Date.now())),
  );
}

/** With no view open and the worker stopped, nothing else would notice that the host has gone. */
export async function setHostAlarm(isNeeded: boolean): Promise<void> {
  if (!isNeeded) await browser.alarms.clear(ALARM);
  else if (!(await browser.alarms.get(ALARM)))
    await browser.alarms.create(ALARM, { periodInMinutes: 0.5 });
}
