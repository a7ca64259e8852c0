import { generateKeyPairSync } from 'node:crypto';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { submitAddress } from '../../scripts/browser/extension';
import { credentialsIn } from '../../lib/connection/credentials';
import { Desktop } from '../support/desktop';
import { connectionTo, lightPhone } from '../support/node-client';
import { expectText } from '../support/view';
import { until } from '../support/wait';

// These records are spelled out as released versions stored them. Never change one.
let desktop;
beforeAll(async () => void (desktop = await Desktop.start()));
afterAll(() => desktop.close());

async function store(name, version, value, isBytes = false) {
  const host = await desktop.host();
  await until(() => host.evaluate(async () => (await indexedDB.databases()).length));
  await host.evaluate(
    (name, version, value, isBytes) =>
      new Promise((resolve) => {
        indexedDB.open('handset').onsuccess = ({ target }) => {
          const transaction = target.result.transaction('records', 'readwrite');
          transaction
            .objectStore('records')
            .put({ version, value: isBytes ? Uint8Array.from(value) : value }, name);
          transaction.oncomplete = () => resolve();
        };
      }),
    name,
    version,
    value,
    isBytes,
  );
}

test('a key and addresses of format 1 connect with no prompt', async () => {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const pkcs8 = Uint8Array.from(privateKey.export({ type: 'pkcs8', format: 'der' }));
  const phone = await lightPhone();
  const earlier = connectionTo(phone, credentialsIn({ read: async () => pkcs8 }));
  await until(() => earlier.adb);
  await earlier.disconnect();

  await store('adb-key', 1, [...pkcs8], true);
  await store('addresses', 1, [phone.adbd.wsUrl]);
  await desktop.restart();
  await desktop.shortcut('home');
  await expect.poll(() => phone.device.input.events).toHaveLength(2);
  expect(phone.authorizer.prompts).toHaveLength(1);
});

test('a key of a later format is reported, not replaced', async () => {
  const phone = await lightPhone();
  await store('adb-key', 99, 'later');
  await expectText(await submitAddress(desktop, phone.adbd.wsUrl), 'comes from a newer version');
  expect(phone.authorizer.prompts).toEqual([]);
});
