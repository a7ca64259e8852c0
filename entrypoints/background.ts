import browser from 'webextension-polyfill';
import { defineBackground } from 'wxt/utils/define-background';
import { hostInThisPage } from '../lib/browser/background-page';
import { applyRulesByListening } from '../lib/browser/blocking-rules';
import { leaveConnectTab, openConnectTab, welcome } from '../lib/browser/connect-tab';
import { save, saveScreenshot, saveWhole } from '../lib/browser/downloads';
import { runErrands } from '../lib/browser/errands';
import { keepHost } from '../lib/browser/host-keeper';
import { acceptPorts } from '../lib/browser/host-port';
import { readSnapshot } from '../lib/browser/host-snapshot';
import { openMirrorWindow } from '../lib/browser/mirror-window';
import { relayBridge } from '../lib/browser/native-port';
import { handToHost } from '../lib/browser/offscreen';
import { createMenus, runMenu } from '../lib/browser/open-on-phone';
import { injectPageApi } from '../lib/browser/page-scripts';
import { rememberHost } from '../lib/browser/remember-host';
import { updateRules } from '../lib/browser/request-rules';
import { runShortcut, shortcutKeys } from '../lib/browser/shortcuts';
import { openInspector, urlOfTab } from '../lib/browser/tabs';
import { IS_FIREFOX } from '../lib/browser/target';
import { reportTraffic } from '../lib/browser/traffic-reports';
import { workerLock } from '../lib/browser/worker-keeper';

export default defineBackground(() => {
  browser.contextMenus.onClicked.addListener(runMenu);
  browser.commands.onCommand.addListener(runShortcut);
  browser.runtime.onInstalled.addListener(welcome);
  // First, so that it sees each response before a rule has changed it.
  reportTraffic();
  runErrands({
    openConnectTab,
    leaveConnectTab,
    saveScreenshot,
    save,
    saveWhole,
    urlOfTab,
    openInspector,
    openMirrorWindow,
    updateRules: IS_FIREFOX ? applyRulesByListening() : updateRules,
    shortcutKeys,
    workerLock,
    injectPageApi,
    relayBridge,
    recallHost: readSnapshot,
    rememberHost,
  });

  if (IS_FIREFOX) {
    createMenus().catch(console.error);
    return hostInThisPage();
  }
  browser.runtime.onInstalled.addListener(createMenus);
  acceptPorts(self, handToHost);
  browser.runtime.onStartup.addListener(keepHost);
  browser.alarms.onAlarm.addListener(keepHost);
  // No event fires when the extension is turned back on.
  keepHost().catch(console.error);
});
