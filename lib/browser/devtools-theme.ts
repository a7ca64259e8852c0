import { browser } from 'wxt/browser';

export function followDevToolsTheme(): void {
  const apply = (theme: string): void => {
    document.documentElement.style.colorScheme = theme === 'dark' ? 'dark' : 'light';
  };
  apply(browser.devtools.panels.themeName);
  browser.devtools.panels.setThemeChangeHandler(apply);
}
