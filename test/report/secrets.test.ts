import { expect, test } from 'vitest';
import { secretHider } from '../../lib/report/secrets';

const hide = secretHider(['dark', 'a b/c=d-12345']);

test.each([
  ['Cookie: a=1; b=2\nAccept: */*', 'Cookie: [hidden]\nAccept: */*'],
  ['{"set-cookie":"a=\\"1\\"","b":2}', '{"set-cookie":"[hidden]","b":2}'],
  ['[["authorization", "Basic dTpw"]]', '[["authorization", "[hidden]"]]'],
  ['{authorization => Basic dTpw}', '{authorization => [hidden]'],
  ['sent Bearer eyJh.eyJz.abc-_ twice', 'sent Bearer [hidden] twice'],
  [
    'http://me:pw@a.test/#id_token=x.y&state=1',
    'http://[hidden]@a.test/#id_token=[hidden]&state=1',
  ],
  ['/a?s=a%20b%2Fc%3Dd-12345 a b/c=d-12345', '/a?s=[hidden] [hidden]'],
])('%j', (text, hidden) => expect(hide(text)).toBe(hidden));

test('ordinary words stay', () => {
  const text =
    'A dark cookie banner at http://localhost:5173/@vite/client?tokens=3, authorization pending';
  expect(hide(text)).toBe(text);
});
