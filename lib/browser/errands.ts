import browser, { type Runtime } from 'webextension-polyfill';
import type { TabAddress } from '../cdp/debug-socket';
import type { RuleUpdate } from '../forward/header-rules';
import { explain, ProblemError, type Problem } from '../problems';

/** What views and the host ask of the background, which has the browser APIs that they lack. */
export interface Errands {
  /** Given the tab to return to, if the caller knows it. */
  openConnectTab(from: number | undefined): Promise<void>;
  /** Closes the tab that asks, and goes back to the one from which it was opened. */
  leaveConnectTab(params: undefined, sender: Runtime.MessageSender): Promise<void>;
  /** Returns the file's name. */
  saveScreenshot(phone: string | undefined): Promise<string>;
  save(file: { url: string; fileName: string }): Promise<void>;
  /** Empty where the extension may not know it. */
  urlOfTab(tabId: number): Promise<string>;
  openInspector(tab: TabAddress & { phone: string }): Promise<void>;
  workerLock(params: undefined): Promise<string>;
  updateRules(update: RuleUpdate): Promise<void>;
  /** Gives `window.handset` to the pages of exactly these origins. */
  injectPageApi(origins: string[]): Promise<void>;
}

interface Errand {
  name: keyof Errands;
  params: unknown;
}

interface Outcome {
  result?: unknown;
  problem?: Problem;
}

export async function askBackground<N extends keyof Errands>(
  name: N,
  params: Parameters<Errands[N]>[0],
): Promise<Awaited<ReturnType<Errands[N]>>> {
  const { result, problem } = await browser.runtime.sendMessage<Errand, Outcome>({ name, params });
  if (problem) throw new ProblemError(problem.code, problem.detail);
  return result as Awaited<ReturnType<Errands[N]>>;
}

export function runErrands(errands: Errands): void {
  browser.runtime.onMessage.addListener((message: unknown, sender: Runtime.MessageSender) => {
    const { name, params } = message as Errand;
    const isOwnPage = sender.url?.startsWith(browser.runtime.getURL('/'));
    if (!isOwnPage || !Object.hasOwn(errands, name)) return Promise.resolve(undefined);
    return errands[name](params as never, sender).then(
      (result): Outcome => ({ result }),
      (error: unknown): Outcome => ({ problem: explain(error).problem }),
    );
  });
}

/** From a panel, the user returns to the inspected tab. */
export function connectAPhone(): Promise<void> {
  const devtools = browser.devtools as typeof browser.devtools | undefined;
  return askBackground('openConnectTab', devtools?.inspectedWindow.tabId);
}
