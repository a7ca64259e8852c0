// Runs in the guest, and does there what the test asks over a serial port, a line of JSON each.
import { exec } from 'node:child_process';
import { createReadStream, openSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { createGadget } from './gadget.js';

const fd = openSync('/run/agent', 'r+');
const say = (message) => writeFileSync(fd, `${JSON.stringify(message)}\n`);

let gadget;
const calls = {
  createGadget: async (serial) => void (gadget = await createGadget(serial, say)),
  plugIn: () => gadget.plugIn(),
  unplug: () => gadget.unplug(),
  send: (...args) => gadget.send(...args),
  shell: (script) =>
    new Promise((resolve, reject) =>
      exec(script, { maxBuffer: 2 ** 26 }, (error, stdout) =>
        error ? reject(error) : resolve(stdout),
      ),
    ),
};

createInterface(createReadStream('', { fd })).on('line', async (line) => {
  const { id, name, args } = JSON.parse(line);
  try {
    say({ id, result: await calls[name](...args) });
  } catch (error) {
    say({ id, error: String(error) });
  }
});
say({ isReady: true });
