import { screenshotName, takeScreenshot } from '../android/screenshot';
import type { Method, Params, Result } from '../channel/contract';
import type { Discovery } from './discovery';
import type { Phone } from './phone';
import type { Phones } from './phones';

export type RequestHandlers = { [M in Method]: (params: Params<M>) => Promise<Result<M>> };

/** A download or a copy holds its own reference once it has begun. */
const BLOB_LIFE_MS = 60_000;

export function requestHandlers(phones: Phones, discovery: Discovery): RequestHandlers {
  function selected(phone: Phone): { phone: string } {
    phones.select(phone);
    return { phone: phone.route.id };
  }
  const onPhone =
    (act: (phone: Phone) => unknown) =>
    async (params: { phone: string }): Promise<Record<string, never>> => {
      await act(phones.require(params.phone));
      return {};
    };

  return {
    addAddress: async ({ address }) => selected(await discovery.addAddress(address)),
    addUsb: async ({ serial }) => selected(await discovery.addUsb(serial)),
    select: onPhone((phone) => phones.select(phone)),
    connect: onPhone((phone) => phone.connection.connect()),
    disconnect: onPhone((phone) => phone.connection.disconnect()),
    forget: onPhone((phone) => phones.forget(phone)),
    restartMirror: onPhone((phone) => phone.mirror.restart()),

    async press({ phone, button }) {
      await phones.require(phone).press(button);
      return {};
    },

    async screenshot(params) {
      const phone = phones.require(params.phone);
      const png = await takeScreenshot(await phone.connection.require());
      const url = URL.createObjectURL(new Blob([png], { type: 'image/png' }));
      setTimeout(() => URL.revokeObjectURL(url), BLOB_LIFE_MS);
      return { url, fileName: screenshotName(phone.name, new Date()) };
    },
  };
}
