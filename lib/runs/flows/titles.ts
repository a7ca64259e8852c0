import type { Selector, Step } from '@puppeteer/replay';
import { ownStep, type OwnStep } from './custom-steps';

const quoted = (text: string): string => `“${text}”`;

function target([first = '']: Selector[]): string {
  const last = [first].flat().at(-1) ?? '';
  return /^(aria|text)\//.test(last) ? quoted(last.slice(5)) : last;
}

const native = (selector: object): string => quoted(Object.values(selector).join(' '));
const percents = (spot: number[] = []): string =>
  spot.map((share) => `${Math.round(100 * share)}%`).join(', ');

function ownTitle({ name, parameters: it }: OwnStep): string {
  switch (name) {
    case 'tap':
      return it.selector ? `Tap ${native(it.selector)} in Android` : `Tap at ${percents(it.at)}`;
    case 'swipe':
      return `Swipe from ${percents(it.from)} to ${percents(it.to)}`;
    case 'type':
      return `Type ${quoted(it.text)} in Android`;
    case 'key':
      return `Press ${it.key}`;
    case 'launch':
      return `Launch ${it.app}`;
    case 'answerDialog':
      return `${it.accepts ? 'Accept' : 'Dismiss'} the next dialog`;
    case 'checkText':
      return `Check for the text ${quoted(it.text)}`;
    case 'checkElement':
      return `Check for ${native(it.selector)} in Android`;
    case 'checkUrl':
      return `Check that the URL has ${quoted(it.contains)}`;
    case 'checkNoErrors':
      return 'Check that the console has no errors';
    case 'screenshot':
      return `Screenshot ${quoted(it.name)}`;
  }
}

/** It leaves out what is typed into a page, which may be a password. */
export function titleOf(step: Step): string {
  if (step.type === 'customStep') {
    const own = ownStep(step);
    return own ? ownTitle(own) : step.name;
  }
  const titles: Record<string, string> = {
    navigate: 'Open',
    click: 'Tap',
    doubleClick: 'Double-tap',
    hover: 'Hover over',
    change: 'Fill in',
    keyDown: 'Press',
    keyUp: 'Release',
    scroll: 'Scroll',
    waitForElement: 'Check for',
    waitForExpression: 'Wait until',
    setViewport: 'Set the viewport',
    emulateNetworkConditions: 'Throttle the network',
    close: 'Close the tab',
  };
  const { selectors, url, key, expression } = step as { selectors?: Selector[] } & Partial<
    Record<'url' | 'key' | 'expression', string>
  >;
  return `${titles[step.type]} ${(selectors ? target(selectors) : (url ?? key ?? expression)) ?? ''}`.trim();
}
