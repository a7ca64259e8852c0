import { describe, expect, test } from 'vitest';
import { farmOf, flowsCommand, suiteOf } from '../support/flows';
import { lightPhone } from '../support/node-client';
import { lacks } from '../support/programs';
import { stfServer } from '../support/stf';

describe.skipIf(lacks('adb', 'ffprobe'))('npm run flows on an STF farm', () => {
  test('a farm’s phones are reserved, used and always released', async () => {
    const phones = await Promise.all(['A', 'B'].map((serial) => lightPhone({ serial })));
    const stf = await stfServer(phones);
    const { env, folder, adb } = await farmOf([], suiteOf({ one: { does: 'fail' } }));
    const flows = (token, ...args) =>
      flowsCommand(
        { ...env, STF_TOKEN: token },
        folder,
        'app.apk',
        'test.apk',
        '--stf',
        stf.url,
        ...args,
      );
    expect(await flows('secret', '--stf-phones', '2')).toMatchObject({
      code: 1,
      text: expect.stringContaining('2 failed'),
    });
    expect(await flows('secret', '--stf-phones', '3')).toMatchObject({
      code: 2,
      text: expect.stringContaining('2 of the 3 phones'),
    });
    expect(await flows('wrong')).toMatchObject({
      code: 2,
      text: expect.stringContaining('Check STF_TOKEN'),
    });
    stf.isSlow = true;
    expect(await flows('secret')).toMatchObject({
      code: 2,
      text: expect.stringContaining('not responding'),
    });
    expect([stf.reservations, [...stf.held], stf.departures]).toEqual([5, [], []]);
    expect((await adb('devices')).stdout).not.toContain('127.0.0.1');
  });
});
