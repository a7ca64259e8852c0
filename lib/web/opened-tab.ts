import { delay } from '../async';
import { isSameTab, type Tab } from '../cdp/tabs';

/** Before each look. A cold browser takes seconds to start. */
const PAUSES_MS = [50, 100, 200, 400, 800, 1000, 1000, 1000, 2000, 2000, 2000, 4000, 4000];
/** By then, a browser that was cold has restored its tabs and replaced the one that it reuses. */
const SETTLED_PAUSE_MS = 1000;

/** The tab in which an intent opened `url`. Chrome makes a new one, and the page may redirect. */
export async function findOpenedTab(
  list: () => Promise<Tab[]>,
  url: string,
  before: readonly Tab[],
  signal: AbortSignal,
): Promise<Tab | undefined> {
  const hasUrl = (tab: Tab): boolean => tab.url === url;
  let lastGuess: Tab | undefined;
  for (const pause of PAUSES_MS) {
    await delay(pause);
    if (signal.aborted) break;
    const tabs = (await list()).filter(({ socket }) => !socket.startsWith('webview'));
    const fresh = tabs.filter((tab) => !before.some((old) => isSameTab(old, tab)));
    // Only in a browser that answered before can a new tab be told from a restored one.
    const surelyNew = fresh.filter((tab) => before.some(({ socket }) => socket === tab.socket));
    if (surelyNew.length > 0) return surelyNew.find(hasUrl) ?? surelyNew[0];

    // A browser lists its front tab first.
    const guess = fresh.find(hasUrl) ?? fresh[0] ?? tabs.find(hasUrl);
    if (pause >= SETTLED_PAUSE_MS && isSameTab(guess, lastGuess)) return guess;
    lastGuess = guess;
  }
  return undefined;
}
