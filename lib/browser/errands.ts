import browser, { type Runtime } from 'webextension-polyfill';
import { explain, ProblemError, type Problem } from '../problems';

/** What views ask of the background, which has the browser APIs that a panel may lack. */
export interface Errands {
  openConnectTab(params: undefined): Promise<void>;
  /** Closes the tab that asks, and goes back to the one from which it was opened. */
  leaveConnectTab(params: undefined, sender: Runtime.MessageSender): Promise<void>;
  save(file: { url: string; fileName: string }): Promise<void>;
}

interface Errand {
  name: keyof Errands;
  params: unknown;
}

export async function askBackground<N extends keyof Errands>(
  name: N,
  params: Parameters<Errands[N]>[0],
): Promise<void> {
  const problem = await browser.runtime.sendMessage<Errand, Problem | null>({ name, params });
  if (problem) throw new ProblemError(problem.code, problem.detail);
}

export function runErrands(errands: Errands): void {
  browser.runtime.onMessage.addListener((message: unknown, sender: Runtime.MessageSender) => {
    const { name, params } = message as Errand;
    const isOwnPage = sender.url?.startsWith(browser.runtime.getURL('/'));
    if (!isOwnPage || !Object.hasOwn(errands, name)) return Promise.resolve(undefined);
    return errands[name](params as never, sender).then(
      () => null,
      (error: unknown) => explain(error).problem,
    );
  });
}
