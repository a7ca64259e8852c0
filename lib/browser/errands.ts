import browser, { type Runtime } from 'webextension-polyfill';
import { explain, ProblemError, type Problem } from '../problems';

/** What views ask of the background, which has the browser APIs that a panel may lack. */
export interface Errands {
  /** Given the tab to return to, if the caller knows it. */
  openConnectTab(from: number | undefined): Promise<void>;
  /** Closes the tab that asks, and goes back to the one from which it was opened. */
  leaveConnectTab(params: undefined, sender: Runtime.MessageSender): Promise<void>;
  /** Returns the file's name. */
  saveScreenshot(phone: string | undefined): Promise<string>;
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
