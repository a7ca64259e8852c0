import { once } from 'node:events';
import { strFromU8, unzipSync } from 'fflate';
import type { Device } from '../android/device';
import type { Command, Invocation, Outcome } from './command';
import { quoted } from './sh';
import { execute } from './shell';

const asRoot = (invocation: Invocation, script: string): Promise<Outcome> =>
  execute({ ...invocation, env: new Map(), isRoot: true }, script || 'sh');

/** `su [WHO [COMMAND...]]`, with no shell between. */
const androidSu: Command = (invocation) => {
  const [who = '0', ...argv] = invocation.args;
  if (who !== '0' && who !== 'root')
    return { stderr: `su: invalid uid/gid '${who}'\n`, exitCode: 1 };
  return asRoot(invocation, argv.map(quoted).join(' '));
};

/** Magisk's and KernelSU's join what follows -c with spaces, and give it to a shell. */
const managerSu: Command = async (invocation) => {
  const {
    device,
    terminal,
    args: [flag, ...words],
  } = invocation;
  if (flag === '-v')
    return { stdout: device.root === 'magisk' ? '29.0:MAGISKSU\n' : '1.0.5:KernelSU\n' };
  if (flag !== undefined && flag !== '-c')
    return { stderr: `su: unknown option ${flag}\n`, exitCode: 2 };
  const { rootPrompt } = device.faults;
  if (rootPrompt === 'ignored' && !terminal.signal.aborted) await once(terminal.signal, 'abort');
  return rootPrompt
    ? { stderr: 'Permission denied\n', exitCode: 13 }
    : asRoot(invocation, words.join(' '));
};

/** After install_module in Magisk's util_functions.sh: the files wait in modules_update for a boot. */
async function installModule(invocation: Invocation, path: string): Promise<Outcome> {
  const {
    device: { fs },
    terminal,
  } = invocation;
  if (!invocation.isRoot) return { stderr: 'Run this command with root\n', exitCode: 1 };
  const files = unzipSync(await fs.readFileBuffer(path));
  const prop = strFromU8(files['module.prop'] ?? new Uint8Array());
  const id = /^id=(.*)$/m.exec(prop)?.[1];
  if (!id) return { stdout: '! This zip is not a Magisk module!\n', exitCode: 1 };
  terminal.stdout('- Extracting module files\n');
  const helpers = 'ui_print() { echo "$1"; }; abort() { echo "$1"; exit 1; }';
  const { stdout, exitCode } = await execute(
    { ...invocation },
    `${helpers}\n${strFromU8(files['customize.sh'] ?? new Uint8Array())}`,
  );
  if (exitCode) return { stdout, exitCode: 1 };
  for (const [name, bytes] of Object.entries(files))
    if (!/^META-INF|\/$/.test(name))
      fs.writeFileSync(`/data/adb/modules_update/${id}/${name}`, bytes);
  fs.writeFileSync(`/data/adb/modules/${id}/module.prop`, prop);
  fs.writeFileSync(`/data/adb/modules/${id}/update`, '');
  return { stdout: `${stdout}- Done\n` };
}

const installer =
  (verb: string): Command =>
  (invocation) =>
    invocation.args.slice(0, -1).join(' ') === verb
      ? installModule(invocation, invocation.args.at(-1) ?? '')
      : { stderr: 'Usage\n', exitCode: 1 };

export function rootCommands({ root, fs }: Device): Record<string, Command> {
  if (root === 'android') return { su: androidSu };
  if (root === 'magisk') return { su: managerSu, magisk: installer('--install-module') };
  if (!root) return {};
  fs.writeFileSync('/data/adb/ksud', '#!/bin/sh\nksud "$@"\n', undefined, { mode: 0o755 });
  return { su: managerSu, ksud: installer('module install') };
}
