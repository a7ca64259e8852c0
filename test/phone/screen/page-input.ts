import type { CDPSession } from 'puppeteer-core';
import { PIXEL_RATIO } from '../android/device';
import type { InputEvent, KeyEvent, TouchEvent } from '../android/input-dispatcher';
import { characterOf, KEYS, META } from '../android/key-map';

/** Chrome for Android's `kDefaultMouseWheelTickMultiplier`. */
const CSS_PIXELS_PER_NOTCH = 64;

const TOUCH_TYPES = {
  down: 'touchStart',
  move: 'touchMove',
  up: 'touchEnd',
  cancel: 'touchCancel',
} as const;

const MOUSE_TYPES = {
  down: 'mousePressed',
  move: 'mouseMoved',
  up: 'mouseReleased',
  cancel: 'mouseReleased',
} as const;

const toCss = ({ x, y }: { x: number; y: number }) => ({ x: x / PIXEL_RATIO, y: y / PIXEL_RATIO });

function sendTouch(cdp: CDPSession, event: TouchEvent, timestamp: number): Promise<void> {
  const { action, finger, fingers, tool } = event;
  if (tool === 'mouse') {
    const type = MOUSE_TYPES[action];
    return cdp.send('Input.dispatchMouseEvent', { type, ...toCss(finger), button: 'right' });
  }
  const points = { down: fingers, move: fingers, up: [finger], cancel: [] }[action];
  return cdp.send('Input.dispatchTouchEvent', {
    type: TOUCH_TYPES[action],
    touchPoints: points.map((point) => ({ id: point.id, ...toCss(point) })),
    timestamp,
  });
}

async function sendKey(cdp: CDPSession, event: KeyEvent): Promise<void> {
  const { down, keyCode, metaState, repeat } = event;
  const key = KEYS.get(keyCode);
  if (!key) return;
  const character = characterOf(keyCode, metaState);
  const isChord = metaState & (META.ctrl | META.alt | META.meta);
  const text = down && !isChord ? (key.code === 'Enter' ? '\r' : character) : undefined;
  await cdp.send('Input.dispatchKeyEvent', {
    type: !down ? 'keyUp' : text ? 'keyDown' : 'rawKeyDown',
    key: character ?? key.key,
    code: key.code,
    windowsVirtualKeyCode: key.windowsKeyCode,
    text,
    autoRepeat: repeat > 0,
    modifiers: [META.alt, META.ctrl, META.meta, META.shift].reduce(
      (bits, flag, index) => (metaState & flag ? bits | (1 << index) : bits),
      0,
    ),
  });
}

/** Gives an Android input event to the page as a trusted one. `timestamp` is in epoch seconds. */
export function sendToPage(cdp: CDPSession, event: InputEvent, timestamp: number): Promise<void> {
  if (event.kind === 'touch') return sendTouch(cdp, event, timestamp);
  if (event.kind === 'key') return sendKey(cdp, event);
  return cdp.send('Input.dispatchMouseEvent', {
    type: 'mouseWheel',
    ...toCss(event),
    deltaX: event.horizontal * CSS_PIXELS_PER_NOTCH,
    deltaY: -event.vertical * CSS_PIXELS_PER_NOTCH,
  });
}
