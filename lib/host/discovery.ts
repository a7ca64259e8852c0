import type { AdbCredentialStore } from '@yume-chan/adb';
import type {
  AdbDaemonWebUsbDevice,
  AdbDaemonWebUsbDeviceManager,
} from '@yume-chan/adb-daemon-webusb';
import type { Bridge } from '../bridge/bridge';
import { parseWirelessAddress } from '../bridge/wireless';
import { adbRoute, adbRouteId, connectWireless } from '../connection/adb-route';
import { parseAddress } from '../connection/address';
import { addressRoute } from '../connection/address-route';
import type { Route } from '../connection/route';
import { findUsbPhone, usbRoute, usbRouteId } from '../connection/usb-route';
import { ProblemError } from '../problems';
import type { Stored } from '../storage';
import type { Phone } from './phone';
import type { Phones } from './phones';

export interface DiscoveryResources {
  usb: AdbDaemonWebUsbDeviceManager | undefined;
  bridge: Bridge;
  credentials: AdbCredentialStore;
  addresses: Stored<string[]>;
  wirelessAddresses: Stored<string[]>;
}

const including =
  (entry: string) =>
  (saved: string[] = []) => [...new Set([...saved, entry])];

/** How phones get on the list: by the user's hand, on plug-in, from adb, or from an earlier run. */
export class Discovery {
  readonly #phones: Phones;
  readonly #resources: DiscoveryResources;
  /** By serial, how adb last listed each device. */
  #listings = new Map<string, string>();
  #lastBridgeStatus = '';

  constructor(phones: Phones, resources: DiscoveryResources) {
    this.#phones = phones;
    this.#resources = resources;
  }

  /** A fault in one source of phones does not keep the others from working. */
  async start(): Promise<void> {
    const { bridge, addresses, wirelessAddresses } = this.#resources;
    bridge.changes.listen(() => this.#followAdb());
    bridge.start();
    await this.#followUsb().catch(console.error);
    for (const [record, prefix] of [
      [addresses, 'address:'],
      [wirelessAddresses, 'adb:'],
    ] as const) {
      for (const entry of (await record.read().catch(console.error)) ?? [])
        this.#notice(prefix + entry, '');
    }
  }

  routeBy(id: string, name: string): Route {
    const { usb, bridge, credentials, addresses, wirelessAddresses } = this.#resources;
    const rest = id.slice(id.indexOf(':') + 1);
    if (id === adbRouteId(rest)) return adbRoute(bridge, wirelessAddresses, rest, name);
    if (id !== usbRouteId(rest)) {
      const forget = (): Promise<void> =>
        addresses.update((saved = []) => saved.filter((address) => address !== rest));
      return addressRoute(new URL(rest), credentials, forget);
    }
    if (!usb) throw new ProblemError('usbUnavailable');
    return usbRoute({ usb, credentials, bridge }, rest, name);
  }

  /** For a phone that the user has just granted, of which other pages get no event. */
  async addUsb(serial: string): Promise<Phone> {
    const { usb, bridge } = this.#resources;
    if (!usb) throw new ProblemError('usbUnavailable');
    const device = await findUsbPhone(usb, serial);
    if (!device) throw new ProblemError('unplugged');
    bridge.lookAgain();
    return this.#connect(usbRouteId(serial), device.name);
  }

  async addAddress(address: string): Promise<Phone> {
    const { href } = parseAddress(address);
    // Refuses a record that it cannot change, before a phone is listed that could not be forgotten.
    await this.#resources.addresses.read();
    const phone = this.#connect(`address:${href}`, '');
    await this.#resources.addresses.update(including(href));
    return phone;
  }

  async addWireless(typed: string): Promise<Phone> {
    const address = parseWirelessAddress(typed);
    const { bridge, wirelessAddresses } = this.#resources;
    await wirelessAddresses.read();
    bridge.start();
    await connectWireless(bridge, address);
    await wirelessAddresses.update(including(address));
    const connection = this.#phones.add(this.routeBy(adbRouteId(address), ''));
    // At the prompt, asking would drop the connection that has just been made.
    if (connection.status.type !== 'authorizing') connection.connect();
    return this.#phones.require(connection.route.id);
  }

  /** Also lists again what adb sees and the user had forgotten. */
  lookThroughAdb(): void {
    this.#listings.clear();
    this.#resources.bridge.start();
    this.#followAdb();
  }

  #connect(id: string, name: string): Phone {
    this.#phones.add(this.routeBy(id, name)).connect();
    return this.#phones.require(id);
  }

  #notice(id: string, name: string): void {
    try {
      this.#phones.add(this.routeBy(id, name)).notice();
    } catch (error) {
      console.error(error);
    }
  }

  async #followUsb(): Promise<void> {
    const observer = await this.#resources.usb?.trackDevices();
    const add = (devices: readonly AdbDaemonWebUsbDevice[]): void => {
      for (const { serial, name } of devices) {
        this.#resources.bridge.lookAgain();
        this.#notice(usbRouteId(serial), name);
      }
    };
    observer?.onDeviceAdd(add);
    observer?.onDeviceRemove((devices) => {
      for (const { serial } of devices)
        this.#phones.connectionBy(usbRouteId(serial))?.lose({ code: 'unplugged', detail: '' });
    });
    add(observer?.current ?? []);
  }

  #followAdb(): void {
    const { devices, status } = this.#resources.bridge;
    const before = this.#listings;
    this.#listings = new Map(
      devices.map(({ serial, state, transport }) => [serial, `${state} ${transport}`]),
    );
    for (const { serial, model } of devices)
      if (before.get(serial) !== this.#listings.get(serial))
        this.#notice(adbRouteId(serial), model);

    // A phone that has failed must not go on naming a cause that has passed.
    if (status.type === this.#lastBridgeStatus) return;
    this.#lastBridgeStatus = status.type;
    for (const phone of this.#phones.all)
      for (const connection of phone.connection.all)
        if (connection.route.kind.startsWith('adb')) connection.notice();
  }
}
