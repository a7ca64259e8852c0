import type { AdbCredentialStore } from '@yume-chan/adb';
import { pressKey } from '../android/keys';
import { ignore } from '../async';
import type { PhoneState } from '../channel/contract';
import { Connection } from '../connection/connection';
import type { Route } from '../connection/route';
import type { Network } from '../forward/exchange';
import { Forwards } from '../forward/forwards';
import { BUTTON_KEY_CODES, type Button } from '../input/buttons';
import { Mirror } from '../mirror/mirror';
import { Opener, type BrowserChoices } from '../web/opener';

export interface PhoneResources {
  credentials: AdbCredentialStore;
  loadServerJar(): Promise<Uint8Array>;
  network: Network;
  browserChoices: BrowserChoices;
}

const MAX_NAME_LENGTH = 100;

/** All that the host holds for one phone. */
export class Phone {
  readonly route: Route;
  readonly connection: Connection;
  readonly mirror: Mirror;
  readonly forwards: Forwards;
  readonly opener: Opener;
  #model: string | undefined;
  #lastPress: Promise<unknown> = Promise.resolve();

  constructor(route: Route, resources: PhoneResources, onChange: () => void) {
    this.route = route;
    this.mirror = new Mirror(resources.loadServerJar, onChange);
    this.forwards = new Forwards(resources.network, onChange);
    this.opener = new Opener(route.id, resources.browserChoices, onChange);
    this.connection = new Connection(route, resources.credentials, () => {
      const { adb } = this.connection;
      this.#model = adb?.banner.model || this.#model;
      this.mirror.setAdb(adb);
      this.forwards.setAdb(adb);
      onChange();
    });
  }

  get name(): string {
    return (this.#model ?? this.route.name).slice(0, MAX_NAME_LENGTH).toWellFormed();
  }

  get state(): PhoneState {
    return {
      id: this.route.id,
      name: this.name,
      via: this.route.via,
      connection: this.connection.status,
      mirror: this.mirror.status,
      isInputDenied: this.mirror.isInputDenied,
      forwards: this.forwards.state,
      browser: this.opener.browser,
      openedTab: this.opener.tab,
    };
  }

  /** Wakes the phone and opens the URL on it. A loopback URL is forwarded first. */
  async open(url: URL, { withUsedPorts } = { withUsedPorts: true }): Promise<void> {
    const adb = await this.connection.require();
    // A phone that refuses keys can still open a page.
    await Promise.all([
      this.forwards.prepare(url, withUsedPorts),
      this.press('wake').catch(ignore),
    ]);
    await this.opener.open(adb, url);
  }

  /** Presses arrive in order, although a shell command takes far longer than a control message. */
  press(button: Button): Promise<void> {
    const pressed = this.#lastPress.then(() => this.#press(button));
    this.#lastPress = Promise.allSettled([pressed]);
    return pressed;
  }

  async #press(button: Button): Promise<void> {
    const adb = await this.connection.require();
    const { mirror } = this;
    if (button === 'rotate') return mirror.withInjector((injector) => injector.press(button));
    // A key alone is no reason to start the server, which would also wake the phone.
    if (!mirror.injector) return pressKey(adb, BUTTON_KEY_CODES[button]);
    mirror.injector.press(button);
  }
}
