import browser from 'webextension-polyfill';
import { defineBackground } from 'wxt/utils/define-background';
import { leaveConnectTab, openConnectTab } from '../lib/browser/connect-tab';
import { saveScreenshot } from '../lib/browser/downloads';
import { runErrands } from '../lib/browser/errands';
import { acceptPorts } from '../lib/browser/host-port';
import { ensureHost, handToHost } from '../lib/browser/offscreen';
import { runShortcut } from '../lib/browser/shortcuts';

export default defineBackground(() => {
  browser.runtime.onStartup.addListener(ensureHost);
  browser.runtime.onInstalled.addListener(ensureHost);
  browser.commands.onCommand.addListener(runShortcut);
  acceptPorts(self, handToHost);
  runErrands({ openConnectTab, leaveConnectTab, saveScreenshot });
  // Neither event fires when the extension is turned back on.
  ensureHost().catch(console.error);
});
