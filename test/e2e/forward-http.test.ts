import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { afterEach, expect, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { devServer, html } from '../support/dev-server';
import { phoneFetch, phoneRaw, phoneRequest } from '../support/phone-http';
import { useRig } from '../support/rig';
import { until } from '../support/wait';

const rig = useRig({ withPanes: true });
const sha = (bytes) => createHash('sha256').update(bytes).digest('hex');
const filled = (headers) =>
  Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== ''));

afterEach(() => rig.panel.removePorts());

async function forwarded(handle, options = {}) {
  const dev = await devServer(handle, options);
  await rig.panel.forward(dev.port);
  return { ...dev, fetch: (options) => phoneFetch(rig.device, dev.port, options) };
}

async function webSocketPair(dev, { headers = {}, protocols = [], serverOptions = {} } = {}) {
  const server = new WebSocketServer({ server: dev.server, ...serverOptions });
  server.on('headers', (lines) => lines.push('Set-Cookie: handshake=1'));
  const socket = await rig.device.sockets.connect(`tcp:${dev.port}`);
  const phone = new WebSocket(`ws://localhost:${dev.port}/live?a=*^|`, protocols, {
    headers,
    createConnection: () => socket,
  });
  const [[served, request], [upgrade]] = await Promise.all([
    once(server, 'connection'),
    once(phone, 'upgrade'),
    once(phone, 'open'),
  ]);
  server.close();
  return { phone, served, request, upgrade };
}

test('each method arrives with its target and body', async () => {
  const dev = await forwarded(async (request, response) =>
    response.end(`${request.method} ${request.url} ${await buffer(request)}`),
  );
  const path = "//a/b%20c?d=it's&e=%23";
  for (const method of ['POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'PROPFIND']) {
    const { text } = await dev.fetch({
      method,
      path,
      body: 'é!',
      headers: { 'content-length': 3 },
    });
    expect(text).toBe(`${method} ${path.replace("'", '%27')} é!`);
  }
  const chunked = await dev.fetch({
    method: 'POST',
    body: 'x'.repeat(200_000),
    headers: { 'transfer-encoding': 'chunked' },
  });
  expect(chunked.text).toHaveLength(200_007);
});

test('the server sees the phone’s headers, and none of the desktop’s', async () => {
  const dev = await forwarded((_, response) => response.end());
  const headers = {
    cookie: 'a=1; b=2',
    'user-agent': 'Phone/1',
    origin: 'http://app.localhost:1234',
    referer: 'http://localhost:1/from?x=1',
    authorization: 'Bearer token',
    accept: 'text/x',
    'accept-encoding': 'gzip',
    'sec-fetch-site': 'same-origin',
    'sec-ch-ua-mobile': '?1',
    'access-control-request-method': 'PUT',
    'cache-control': 'max-age=0',
    'x-custom': 'yes',
  };
  await dev.fetch({ headers });
  await dev.fetch({ method: 'POST' });
  const own = { host: `localhost:${dev.port}`, connection: 'keep-alive' };
  expect(dev.requests.map((request) => filled(request.headers))).toEqual([
    { ...headers, ...own },
    { ...own, 'content-length': '0' },
  ]);
});

test('cookies never cross, with 300 requests of the phone and the desktop in flight', async () => {
  const dev = await forwarded((request, response) => {
    const name = request.url.slice(1);
    if (name.startsWith('phone') || name === 'desktop')
      response.setHeader('set-cookie', [`${name}=1`, `${name}b=2`]);
    response.setHeader('content-type', 'text/plain').end(request.headers.cookie ?? 'none');
  });
  await rig.page.goto(`${dev.url}desktop`);
  // Even with the fragment that Handset's rules look for.
  const desktop = rig.page.evaluate(() =>
    Promise.all(
      Array.from({ length: 100 }, async (_, n) =>
        (await fetch(`/read?${n}#handset-${n}-${n + 100}-${n + 200}-0`)).text(),
      ),
    ),
  );
  const phone = Array.from({ length: 200 }, async (_, n) => {
    const cookie = n % 5 === 0 ? undefined : `n=${n}`;
    const { text, headers } = await dev.fetch({
      path: `/phone${n % 3}`,
      headers: cookie && { cookie },
    });
    expect(text).toBe(cookie ?? 'none');
    expect(headers['set-cookie']).toEqual([`phone${n % 3}=1`, `phone${n % 3}b=2`]);
  });
  await Promise.all(phone);
  expect(new Set(await desktop)).toEqual(new Set(['desktop=1; desktopb=2']));
  expect((await rig.desktop.browser.cookies()).map(({ name }) => name).sort()).toEqual([
    'desktop',
    'desktopb',
  ]);
});

test('rules are bounded, and those that were dropped come back when needed', async () => {
  const dev = await forwarded((request, response) => response.end(request.headers.referer));
  for (const round of [0, 1, 2, 0]) {
    const referers = Array.from({ length: 120 }, (_, n) => `${dev.url}${round}/${n}`);
    const seen = await Promise.all(
      referers.map(async (referer) => (await dev.fetch({ headers: { referer } })).text),
    );
    expect(seen).toEqual(referers);
  }
  const worker = await rig.desktop.worker();
  await expect
    .poll(() =>
      worker.evaluate(async () => (await chrome.declarativeNetRequest.getSessionRules()).length),
    )
    .toBeLessThanOrEqual(256);
});

test('neither side is served from the other’s cache', async () => {
  let count = 0;
  const dev = await forwarded((_, response) =>
    response
      .writeHead(200, { 'cache-control': 'max-age=9999', 'content-type': 'text/plain' })
      .end(String(++count)),
  );
  expect((await dev.fetch()).text).toBe('1');
  expect(await (await rig.page.goto(dev.url)).text()).toBe('2');
  expect((await dev.fetch()).text).toBe('3');
});

test('a redirect is passed on with its cookies, not followed', async () => {
  const headers = { location: '/next', 'set-cookie': ['a=1; HttpOnly', 'b=2; Path=/x'] };
  const dev = await forwarded((_, response) =>
    response.writeHead(303, 'Look There', headers).end('moved'),
  );
  expect(await dev.fetch()).toMatchObject({ status: 303, reason: 'Look There', headers });
  expect(dev.requests).toHaveLength(1);
});

test.each([
  ['gzip', gzipSync],
  ['br', brotliCompressSync],
])('a %s body arrives with headers that match it', async (encoding, compress) => {
  const content = 'squeeze '.repeat(1000);
  const bytes = compress(content);
  const dev = await forwarded((_, response) =>
    response
      .writeHead(200, { 'content-encoding': encoding, 'content-length': bytes.length })
      .end(bytes),
  );
  const { text, headers } = await dev.fetch({ headers: { 'accept-encoding': 'gzip, br' } });
  expect([text, headers['content-encoding'], headers['content-length']]).toEqual([
    content,
    undefined,
    undefined,
  ]);
});

test('Range, 204, 304, 401 and HEAD, in turn on one connection', async () => {
  const dev = await forwarded(({ url, headers }, response) => {
    if (url === '/range')
      response
        .writeHead(206, { 'content-range': 'bytes 2-4/9', 'content-length': 9 })
        .end(headers.range);
    else if (url === '/none') response.writeHead(204).end();
    else if (url === '/secret')
      response.writeHead(401, { 'www-authenticate': 'Basic', 'content-length': 0 }).end();
    // As Express decides it.
    else if (headers['if-none-match'] === '"v1"' && !headers['cache-control'])
      response.writeHead(304).end();
    else response.writeHead(200, { 'content-length': 4 }).end('full');
  });
  const requests = [
    'GET /range|Range: bytes=2-4',
    'GET /none',
    'GET /|If-None-Match: "v1"',
    'GET /secret',
    'HEAD /',
    'GET /|Connection: close',
  ];
  const wire = requests.map((line) =>
    `${line.replace(/\||$/, ' HTTP/1.1\r\n')}\r\n\r\n`.replace('\r\n\r\n\r\n', '\r\n\r\n'),
  );
  const answers = (await phoneRaw(rig.device, dev.port, wire.join(''))).split('HTTP/1.1 ').slice(1);
  expect(answers.map((answer) => `${answer.slice(0, 3)} ${answer.split('\r\n\r\n')[1]}`)).toEqual([
    '206 bytes=2-4',
    '204 ',
    '304 ',
    '401 ',
    '200 ',
    '200 full',
  ]);
  expect(answers[0]).toContain('content-range: bytes 2-4/9');
  expect(answers[4]).toContain('content-length: 4');
});

test('a body of 101 MB goes up whole, and one past the limit is refused from its header', async () => {
  const dev = await forwarded(async (request, response) =>
    response.end(sha(await buffer(request))),
  );
  const body = randomBytes(101_000_000);
  expect((await dev.fetch({ method: 'PUT', body })).text).toBe(sha(body));
  expect(
    await phoneRaw(
      rig.device,
      dev.port,
      `PUT / HTTP/1.1\r\nContent-Length: ${2 ** 28 + 1}\r\n\r\n`,
    ),
  ).toMatch(/^HTTP\/1.1 413[^]*256 MiB/);
});

test('events arrive as they are sent, and a hang-up reaches the server', async () => {
  let stream;
  const dev = await forwarded((_, response) =>
    (stream = response.writeHead(200, { 'content-type': 'text/event-stream' })).flushHeaders(),
  );
  const response = await phoneRequest(rig.device, dev.port);
  for (const event of ['data: 1\n\n', 'data: 2\n\n']) {
    stream.write(event);
    expect(String((await once(response, 'data'))[0])).toBe(event);
  }
  response.destroy();
  await once(stream, 'close');
});

test('a phone that reads slowly holds the server back', async () => {
  const megabyte = Buffer.alloc(2 ** 20);
  let written = 0;
  const dev = await forwarded(async (_, response) => {
    for (; !response.destroyed; written++)
      await new Promise((resolve) => response.write(megabyte, resolve));
  });
  const response = await phoneRequest(rig.device, dev.port);
  let read = 0;
  let furthestAhead = 0;
  for await (const chunk of response) {
    read += chunk.length / 2 ** 20;
    furthestAhead = Math.max(furthestAhead, written - read);
    // A round trip to the browser makes this the slowest link.
    await rig.page.evaluate(() => new Promise(requestAnimationFrame));
    if (read > 60) break;
  }
  expect(furthestAhead).toBeLessThan(40);
});

test('a response that breaks off is not passed on as complete', async () => {
  const dev = await forwarded((_, response) => response.write('half', () => response.destroy()));
  const outcome = await dev.fetch().then(
    ({ status }) => status,
    () => 'broken',
  );
  expect([502, 'broken']).toContain(outcome);
});

test('no Host or target leads to another port, and garbage is refused', async () => {
  const other = await devServer((_, response) => response.end('secret'));
  const dev = await forwarded((_, response) => response.end('own'));
  const elsewhere = `localhost:${other.port}`;
  for (const [head, status] of [
    [`GET / HTTP/1.1\r\nHost: ${elsewhere}`, 421],
    [`GET http://${elsewhere}/ HTTP/1.1\r\nHost: localhost:${dev.port}`, 421],
    [`GET @${elsewhere}/ HTTP/1.1`, 421],
    [`GET / HTTP/1.1\r\nHost: localhost:${dev.port}@${elsewhere}`, 421],
    [`GET / HTTP/1.1\r\nHost: not-loopback.test:${dev.port}`, 421],
    [`CONNECT ${elsewhere} HTTP/1.1`, 421],
    [`GET /#handset-1-1 HTTP/1.1`, 421],
    [`GET //${elsewhere}/ HTTP/1.1\r\nConnection: close`, 200],
    ['TRACE / HTTP/1.1', 501],
    ['POST / HTTP/1.1\r\nContent-Length: -5', 400],
    ['POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n-5\r\nhello', 400],
    [`GET / HTTP/1.1\r\nX: ${'x'.repeat(100_000)}`, 400],
    ['\x16\x03\x01 not HTTP', 400],
  ]) {
    expect(await phoneRaw(rig.device, dev.port, `${head}\r\n\r\n`), head.slice(0, 60)).toMatch(
      `HTTP/1.1 ${status}`,
    );
  }
  expect(other.requests).toEqual([]);
  await expect(phoneFetch(rig.device, other.port)).rejects.toThrow('refused');
});

test('a WebSocket keeps its subprotocol, headers, messages and the server’s close code', async () => {
  const dev = await forwarded(html(''));
  await rig.page.goto(dev.url);
  await rig.page.evaluate(() => (document.cookie = 'own=1'));
  const { phone, served, request, upgrade } = await webSocketPair(dev, {
    protocols: ['one', 'two'],
    headers: {
      origin: 'http://phone.localhost',
      'user-agent': 'Phone/1',
      authorization: 'Basic x',
    },
    serverOptions: { handleProtocols: () => 'two' },
  });
  expect(phone.protocol).toBe('two');
  expect(request.headers).toMatchObject({
    origin: 'http://phone.localhost',
    'user-agent': 'Phone/1',
    authorization: 'Basic x',
  });
  expect(request.headers.cookie).toBeUndefined();
  expect(upgrade.headers['set-cookie']).toEqual(['handshake=1']);
  expect(await rig.page.evaluate(() => document.cookie)).not.toContain('handshake');

  served.on('message', (data, binary) => served.send(data, { binary }));
  for (const message of [
    '',
    'é😀',
    randomBytes(125),
    randomBytes(126),
    randomBytes(65_536),
    randomBytes(3_000_000),
  ]) {
    phone.send(message);
    const [data, isBinary] = await once(phone, 'message');
    expect([sha(data), isBinary]).toEqual([sha(message), typeof message !== 'string']);
  }
  phone.send('in ', { fin: false });
  phone.ping('between');
  phone.send('parts');
  expect(
    (await Promise.all([once(phone, 'pong'), once(phone, 'message')])).map(([data]) =>
      String(data),
    ),
  ).toEqual(['between', 'in parts']);

  served.close(1012, 'restart');
  expect((await once(phone, 'close')).map(String)).toEqual(['1012', 'restart']);
});

test('the desktop’s login reaches neither a request nor a WebSocket of the phone', async () => {
  const dev = await forwarded(({ headers }, response) =>
    response
      .writeHead(headers.authorization ? 200 : 401, {
        'www-authenticate': 'Basic realm="a"',
        'content-type': 'text/plain',
      })
      .end('x'),
  );
  await rig.page.goto(dev.url.replace('//', '//me:secret@'));
  expect((await rig.page.goto(dev.url)).status()).toBe(200);
  expect((await dev.fetch()).status).toBe(401);

  const challenged = [];
  const verifyClient = ({ req: { headers } }, answer) => {
    challenged.push(headers.authorization || 'none');
    answer(Boolean(headers.authorization), 401, 'Unauthorized', {
      'WWW-Authenticate': 'Basic realm="a"',
    });
  };
  await expect(webSocketPair(dev, { serverOptions: { verifyClient } })).rejects.toThrow('401');
  expect(new Set(challenged)).toEqual(new Set(['none']));
});

test('header bytes that are not ASCII come back as they were', async () => {
  const values = { 'x-latin': 'caf\xe9', 'x-utf8': Buffer.from('café').toString('latin1') };
  const dev = await forwarded((_, response) =>
    response.writeHead(200, values).end(Buffer.alloc(0)),
  );
  expect((await dev.fetch()).headers).toMatchObject(values);
});

test('the phone’s close code reaches the server, and a dropped server shows as 1006', async () => {
  const dev = await forwarded(html(''));
  const first = await webSocketPair(dev, { headers: { cookie: 'phone=1' } });
  expect(first.request.headers.cookie).toBe('phone=1');
  first.phone.close(4321, 'bye');
  expect((await once(first.served, 'close')).map(String)).toEqual(['4321', 'bye']);

  const second = await webSocketPair(dev);
  expect(second.request.headers.cookie).toBeUndefined();
  second.served.terminate();
  expect((await once(second.phone, 'close'))[0]).toBe(1006);
});

test('forwards go on when the service worker stops, and end when they are removed', async () => {
  const dev = await forwarded((request, response) => {
    if (request.url === '/open') response.flushHeaders();
    else response.setHeader('set-cookie', 'a=1').end(request.headers.cookie);
  });
  await dev.fetch({ headers: { cookie: 'known=1' } });
  for (const cookie of ['known=1', 'new=1']) {
    await rig.desktop.stopWorker();
    expect(await dev.fetch({ headers: { cookie } })).toMatchObject({
      text: cookie,
      headers: { 'set-cookie': ['a=1'] },
    });
  }

  const open = await phoneRequest(rig.device, dev.port, { path: '/open' });
  const ended = expect(buffer(open)).rejects.toThrow();
  await rig.panel.removePorts();
  await ended;
  await until(() => !rig.device.sockets.names.some((name) => name.startsWith('tcp')));
});
