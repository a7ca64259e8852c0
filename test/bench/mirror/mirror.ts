import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectByAddress } from '../../../scripts/browser/extension';
import { startPhone } from '../../phone/phone';
import { PatternScreen } from '../../phone/screen/pattern-screen';
import { Desktop } from '../../support/desktop';
import { Panel } from '../../support/panel';
import { click } from '../../support/view';
import { until } from '../../support/wait';
import { quantile, rowOf } from '../measure';
import { BIT_RATE, mirrorClients, STOCK_RENDERERS } from './clients';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
const WARM_UP_MS = 1000;
const WINDOW_MS = 3000;
const TAPS = 20;
const MS_PER_TICK = 10;
const STREAMS = [
  { maxSize: 0, size: { width: 1080, height: 2400 } },
  { maxSize: 800, size: { width: 360, height: 800 } },
];

const now = () => performance.timeOrigin + performance.now();

/** Of all the browser's processes. */
function processorTime(desktop) {
  return String(execFileSync('ps', ['-A', '-ww', '-o', 'pid=,args=']))
    .split('\n')
    .filter((line) => line.includes(desktop.profile))
    .map((line) =>
      readFileSync(`/proc/${parseInt(line)}/stat`, 'utf8')
        .split(') ')[1]
        .split(' '),
    )
    .reduce((sum, fields) => sum + (Number(fields[11]) + Number(fields[12])) * MS_PER_TICK, 0);
}

async function measureRun({ phone, desktop }, { view, tap, stop }, withTaps) {
  const take = (name) => view.evaluate((list) => globalThis.probe[list].splice(0), name);
  await take('painted');
  await until(async () => (await take('painted')).length > 0);
  await sleep(WARM_UP_MS);

  const [cpuBefore, start] = [processorTime(desktop), now()];
  await sleep(WINDOW_MS);
  const [end, cpu] = [now(), processorTime(desktop) - cpuBefore];
  const painted = (await take('painted')).filter(([, time]) => time >= start && time <= end);
  // A packet's time is the phone's steady clock at the moment that it was sent.
  const clockOffset = now() - Number(process.hrtime.bigint()) / 1e6;
  const delays = painted.map(([sent, time]) => time - (sent / 1000 + clockOffset));
  if (!(Math.min(...delays) > 0 && Math.max(...delays) < 60_000))
    throw new Error('The probe has lost track of the frames.');

  const arrivals = [];
  phone.screen.deliver = ({ action }) => action === 'down' && arrivals.push(now());
  await take('pointerTimes');
  for (let count = 1; withTaps && count <= TAPS; count++) {
    await tap();
    await until(() => arrivals.length === count && phone.device.input.fingersDown.size === 0);
  }
  const tapDelays = (await take('pointerTimes')).map((time, at) => arrivals[at] - time);
  await stop();
  return {
    delay: quantile(delays, 0.5),
    delay95: quantile(delays, 0.95),
    rate: (painted.length * 1000) / (end - start),
    cpu: cpu / painted.length,
    tap: quantile(tapDelays, 0.5),
    tap95: quantile(tapDelays, 0.95),
  };
}

const FIGURES = [
  { key: 'delay', name: 'Packet to paint, median', unit: 'ms', targets: { stock: 1, floor: 1.25 } },
  {
    key: 'delay95',
    name: 'Packet to paint, 95th percentile',
    unit: 'ms',
    targets: { stock: 1, floor: 1.25 },
  },
  { key: 'rate', name: 'Frames painted', unit: 'fps', targets: { stock: 1 }, isMoreBetter: true },
  { key: 'tap', name: 'Pointer to phone, median', unit: 'ms', targets: { stock: 1.25 } },
  { key: 'tap95', name: 'Pointer to phone, 95th percentile', unit: 'ms', targets: { stock: 1.25 } },
  { key: 'cpu', name: 'Processor time a frame', unit: 'ms', targets: { stock: 1 } },
];

/** Handset, @yume-chan's own client and a bare decoder take turns on the pattern screen. */
export async function* mirror(atExit) {
  const phone = await startPhone({ startScreen: PatternScreen.start });
  atExit(() => phone.close());
  for (const { size } of STREAMS) await phone.screen.prepare(size, BIT_RATE);
  const desktop = await Desktop.start();
  atExit(() => desktop.close());
  await connectByAddress(desktop, phone.adbd.wsUrl);
  const panel = await Panel.open((await desktop.browser.pages())[0]);
  await panel.resize(1200, 700);
  await panel.showPane('Mirror');
  await panel.showsOrientation(false);
  const clients = await mirrorClients({ phone, desktop, panel });
  await click(panel.frame, 'Disconnect');
  const run = async (name, options) =>
    measureRun({ phone, desktop }, await clients[name](options), name !== 'floor');

  for (const stream of STREAMS) {
    const label = `${stream.size.width}×${stream.size.height}`;
    const trials = [];
    for (const rendererName of STOCK_RENDERERS)
      trials.push({ rendererName, ...(await run('stock', { ...stream, rendererName })) });
    const [{ rendererName }] = trials.sort((a, b) => a.delay - b.delay);
    console.error(
      `At ${label}, stock's renderers take`,
      trials.map((trial) => `${trial.rendererName} ${trial.delay.toFixed(0)} ms`).join(', '),
    );

    const isFull = stream.maxSize === 0;
    const runs = { handset: [], stock: [], floor: [], ...(isFull && { automatic: [] }) };
    const names = Object.keys(runs);
    for (let round = 0; round < ROUNDS; round++) {
      for (const at of names.keys()) {
        const name = names[(at + round) % names.length];
        runs[name].push(await run(name, { ...stream, rendererName }));
      }
    }
    for (const { key, name, targets, ...rest } of FIGURES) {
      const samplesOf = (client) => runs[client].map((each) => each[key]);
      if (isFull && ['delay', 'rate', 'cpu'].includes(key)) {
        const figure = {
          ...rest,
          name: `${name}, automatic size`,
          target: 1,
          baselineName: 'full size',
        };
        yield rowOf(figure, samplesOf('automatic'), samplesOf('handset'));
      }
      for (const [baseline, target] of Object.entries(targets)) {
        const baselineName = baseline === 'stock' ? `stock (${rendererName})` : baseline;
        yield rowOf(
          { ...rest, name: `${name}, ${label}`, target, baselineName },
          samplesOf('handset'),
          samplesOf(baseline),
        );
      }
    }
  }
}
