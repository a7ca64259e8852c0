import browser from 'webextension-polyfill';
import { ADVICE, explain, type Problem } from '../problems';

/** With no view open, the toolbar icon is the only place to say that a shortcut failed. */
export async function showOnIcon(problem: Problem | undefined): Promise<void> {
  const advice = problem && ADVICE[problem.code];
  await browser.action.setBadgeBackgroundColor({ color: '#b3261e' });
  await browser.action.setTitle({ title: advice ? `${advice.cause}. ${advice.remedy}` : '' });
  await browser.action.setBadgeText({ text: advice ? '!' : '' });
}

export function reportOnIcon(work: Promise<unknown>): Promise<void> {
  return work.then(
    () => showOnIcon(undefined),
    (error: unknown) => showOnIcon(explain(error).problem),
  );
}
