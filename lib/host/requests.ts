import { screenshotName, takeScreenshot } from '../android/screenshot';
import type { Method, Params, Result } from '../channel/contract';
import type { AllowedOrigins } from '../page-api/allowed-origins';
import { temporaryPngUrl } from '../temporary-url';
import { parsePhoneUrl } from '../web/url';
import type { Discovery } from './discovery';
import type { Phone } from './phone';
import type { Phones } from './phones';

export type RequestHandlers = { [M in Method]: (params: Params<M>) => Promise<Result<M>> };

export function requestHandlers(
  phones: Phones,
  discovery: Discovery,
  origins: AllowedOrigins,
): Omit<RequestHandlers, 'openSocket'> {
  function selected(phone: Phone): { phone: string } {
    phones.select(phone);
    return { phone: phone.route.id };
  }
  const onPhone =
    <P extends { phone: string | undefined }>(act: (phone: Phone, params: P) => unknown) =>
    async (params: P): Promise<Record<string, never>> => {
      await act(phones.require(params.phone), params);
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
    press: onPhone((phone, { button }) => phone.press(button)),
    open: onPhone((phone, { url }) => phone.open(parsePhoneUrl(url))),
    chooseBrowser: onPhone((phone, { browser }) => phone.opener.choose(browser)),
    forward: onPhone((phone, { url }) => phone.forwards.prepare(parsePhoneUrl(url), true)),
    unforward: onPhone((phone, { port }) => phone.forwards.remove(port)),

    async allowOrigin({ origin, isAllowed }) {
      await origins.set(origin, isAllowed);
      return {};
    },

    async describeAdb({ phone }) {
      const adb = await phones.require(phone).connection.require();
      const features = adb.clientFeatures.filter((feature) => adb.canUseFeature(feature));
      return { maxPayloadSize: adb.maxPayloadSize, features };
    },

    async screenshot(params) {
      const phone = phones.require(params.phone);
      const png = await takeScreenshot(await phone.connection.require());
      return { url: temporaryPngUrl(png), fileName: screenshotName(phone.name, new Date()) };
    },
  };
}
