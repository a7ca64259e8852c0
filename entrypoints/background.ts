import browser from 'webextension-polyfill';
import { defineBackground } from 'wxt/utils/define-background';
import { leaveConnectTab, openConnectTab } from '../lib/browser/connect-tab';
import { save, saveScreenshot } from '../lib/browser/downloads';
import { runErrands } from '../lib/browser/errands';
import { acceptPorts } from '../lib/browser/host-port';
import { ensureHost, handToHost } from '../lib/browser/offscreen';
import { createMenus, runMenu } from '../lib/browser/open-on-phone';
import { injectPageApi } from '../lib/browser/page-scripts';
import { updateRules } from '../lib/browser/request-rules';
import { runShortcut } from '../lib/browser/shortcuts';
import { openInspector, urlOfTab } from '../lib/browser/tabs';
import { reportTraffic } from '../lib/browser/traffic-reports';
import { workerLock } from '../lib/browser/worker-keeper';

export default defineBackground(() => {
  browser.runtime.onStartup.addListener(ensureHost);
  browser.runtime.onInstalled.addListener(ensureHost);
  browser.runtime.onInstalled.addListener(createMenus);
  browser.contextMenus.onClicked.addListener(runMenu);
  browser.commands.onCommand.addListener(runShortcut);
  acceptPorts(self, handToHost);
  runErrands({
    openConnectTab,
    leaveConnectTab,
    saveScreenshot,
    save,
    urlOfTab,
    openInspector,
    updateRules,
    workerLock,
    injectPageApi,
  });
  reportTraffic();
  // Neither event fires when the extension is turned back on.
  ensureHost().catch(console.error);
});
