import type { ITheme } from '@xterm/xterm';

/** xterm.js takes plain colours, so those of the tokens are read off the element. */
export function themeOf(element: HTMLElement): ITheme {
  const { color, backgroundColor, outlineColor } = getComputedStyle(element);
  return {
    foreground: color,
    background: backgroundColor,
    cursor: color,
    cursorAccent: backgroundColor,
    selectionBackground: outlineColor,
  };
}
