import type { AdbDaemonWebUsbDeviceManager } from '@yume-chan/adb-daemon-webusb';
import { parseAddress } from '../connection/address';
import { addressRoute } from '../connection/address-route';
import type { Route } from '../connection/route';
import { findUsbPhone, usbRoute } from '../connection/usb-route';
import { ProblemError } from '../problems';
import type { Stored } from '../storage';
import type { Phone } from './phone';
import type { Phones } from './phones';

/** How phones get on the list: by the user's hand, on plug-in, or from an earlier run. */
export class Discovery {
  readonly #phones: Phones;
  readonly #usb: AdbDaemonWebUsbDeviceManager | undefined;
  readonly #addresses: Stored<string[]>;

  constructor(
    phones: Phones,
    usb: AdbDaemonWebUsbDeviceManager | undefined,
    addresses: Stored<string[]>,
  ) {
    this.#phones = phones;
    this.#usb = usb;
    this.#addresses = addresses;
  }

  /** A fault in one source of phones does not keep the other from working. */
  async start(): Promise<void> {
    await this.#followUsb().catch(console.error);
    await this.#restoreAddresses().catch(console.error);
  }

  /** For a phone that the user has just granted, of which other pages get no event. */
  async addUsb(serial: string): Promise<Phone> {
    if (!this.#usb) throw new ProblemError('usbUnavailable');
    const device = await findUsbPhone(this.#usb, serial);
    if (!device) throw new ProblemError('unplugged');
    return this.#phones.add(usbRoute(this.#usb, device));
  }

  async addAddress(address: string): Promise<Phone> {
    const url = parseAddress(address);
    // Refuses a record that it cannot change, before a phone is listed that could not be forgotten.
    await this.#addresses.read();
    const phone = this.#phones.add(this.#routeTo(url));
    await this.#addresses.update((saved = []) => [...new Set([...saved, url.href])]);
    return phone;
  }

  async #followUsb(): Promise<void> {
    const usb = this.#usb;
    if (!usb) return;
    const observer = await usb.trackDevices();
    const add = (devices: typeof observer.current): void => {
      for (const device of devices) this.#phones.add(usbRoute(usb, device));
    };
    observer.onDeviceAdd(add);
    observer.onDeviceRemove((devices) => {
      for (const device of devices)
        this.#phones.find(usbRoute(usb, device).id)?.connection.lose('unplugged');
    });
    add(observer.current);
  }

  async #restoreAddresses(): Promise<void> {
    for (const address of (await this.#addresses.read()) ?? []) {
      this.#phones.add(this.#routeTo(new URL(address)));
    }
  }

  #routeTo(url: URL): Route {
    return addressRoute(url, () =>
      this.#addresses.update((saved = []) => saved.filter((address) => address !== url.href)),
    );
  }
}
