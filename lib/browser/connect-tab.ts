import browser, { type Runtime } from 'webextension-polyfill';
import { ignore } from '../async';
import { showTab } from './tabs';

const RETURN_PARAMETER = 'from';

/** The USB chooser opens only from an extension's own tab. */
export async function openConnectTab(from: number | undefined): Promise<void> {
  const [here] = await browser.tabs.query({ active: true, lastFocusedWindow: true });
  const origin = from ?? here?.id;
  const url = new URL(browser.runtime.getURL('/connect.html'));
  if (origin !== undefined) url.searchParams.set(RETURN_PARAMETER, String(origin));
  await showTab((await browser.tabs.create({ url: url.href })).id);
}

export async function leaveConnectTab(_: undefined, sender: Runtime.MessageSender): Promise<void> {
  const from = new URL(sender.url ?? '').searchParams.get(RETURN_PARAMETER);
  // A tab that the user opened by hand stays, as does one whose origin has been closed since.
  if (from === null || sender.tab?.id === undefined) return;
  const { id } = sender.tab;
  await showTab(Number(from)).then(() => browser.tabs.remove(id), ignore);
}
