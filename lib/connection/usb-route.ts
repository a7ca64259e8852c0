import {
  AdbDaemonWebUsbDevice,
  type AdbDaemonWebUsbDeviceManager,
} from '@yume-chan/adb-daemon-webusb';
import { delay, ignore } from '../async';
import { messageOf, ProblemError } from '../problems';
import type { Route } from './route';

const UNPLUG_NOTICE_MS = 200;

function explainOpenFailure(error: unknown): ProblemError {
  if (error instanceof AdbDaemonWebUsbDevice.DeviceBusyError) return new ProblemError('usbBusy');
  const name = error instanceof Error ? error.name : '';
  if (name === 'NotFoundError') return new ProblemError('unplugged');
  return new ProblemError(name === 'SecurityError' ? 'usbDenied' : 'noAnswer', messageOf(error));
}

export async function findUsbPhone(
  usb: AdbDaemonWebUsbDeviceManager,
  serial: string,
): Promise<AdbDaemonWebUsbDevice | undefined> {
  return (await usb.getDevices()).find((device) => device.serial === serial);
}

export function usbRoute(usb: AdbDaemonWebUsbDeviceManager, granted: AdbDaemonWebUsbDevice): Route {
  // Each plug-in makes a new USBDevice, so the serial number is what stays.
  const { serial } = granted;
  return {
    id: `usb:${serial}`,
    name: granted.name || 'Android phone',
    via: 'USB',

    async causeOfLoss() {
      // A transfer fails a moment before the browser knows of the unplugging.
      await delay(UNPLUG_NOTICE_MS);
      return (await findUsbPhone(usb, serial).catch(ignore)) ? 'usbBroken' : 'unplugged';
    },

    async open() {
      const device = await findUsbPhone(usb, serial);
      if (!device) throw new ProblemError('unplugged');
      // Rejects when the library is closing the device too, or when it is gone.
      const close = (): Promise<void> => device.raw.close().catch(ignore);
      try {
        return { packets: await device.connect(), close };
      } catch (error) {
        await close();
        throw explainOpenFailure(error);
      }
    },

    async forget() {
      await ((await findUsbPhone(usb, serial)) ?? granted).raw.forget().catch(ignore);
    },
  };
}
