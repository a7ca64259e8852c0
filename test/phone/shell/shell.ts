import { Bash, defineCommand, type CommandName } from 'just-bash';
import type { Device } from '../android/device';
import { am } from './am';
import { appProcess } from './app-process';
import { cmd } from './cmd';
import type { Command, Terminal } from './command';
import { dumpsys } from './dumpsys';
import { getprop } from './getprop';
import { input } from './input';
import { screencap } from './screencap';
import { settings } from './settings';
import { wm } from './wm';

const ANDROID_COMMANDS: Record<string, Command> = {
  am,
  app_process: appProcess,
  cmd,
  dumpsys,
  getprop,
  input,
  screencap,
  settings,
  wm,
};

/** The part of just-bash that Android has too, from mksh or toybox. */
const UNIX_COMMANDS = `base64 basename cat chmod cp cut date dirname du echo env false find grep
  head ln ls md5sum mkdir mv od printf pwd readlink rm rmdir sed seq sh sha256sum sleep sort stat
  tail tee timeout touch tr true uniq wc which xargs`.split(/\s+/) as CommandName[];

const ONE_WEEK_MS = 7 * 24 * 3600 * 1000;

/** just-bash returns text decoded and other bytes one to a character, without saying which. */
function toBytes(output: string): Buffer {
  const isBinary = output.includes('\0') && !/[\u0100-\uffff]/.test(output);
  return Buffer.from(output, isBinary ? 'latin1' : 'utf8');
}

/** Runs `sh -c script` over the phone's in-memory files, and returns the exit code. */
export async function runShell(
  device: Device,
  script: string,
  terminal: Terminal,
): Promise<number> {
  const customCommands = Object.entries(ANDROID_COMMANDS).map(([name, command]) =>
    defineCommand(name, async (args, { env }) => {
      device.commands.push([name, ...args]);
      const outcome = await command({ device, args, env, terminal });
      return {
        stdout: Buffer.from(outcome.stdout ?? '').toString('latin1'),
        stdoutKind: 'bytes',
        stdoutEncoding: 'binary',
        stderr: outcome.stderr ?? '',
        exitCode: outcome.exitCode ?? 0,
      };
    }),
  );
  await device.fs.writeFile('/proc/net/unix', device.sockets.unixTable());
  const bash = new Bash({
    fs: device.fs,
    cwd: '/',
    commands: UNIX_COMMANDS,
    customCommands,
    defenseInDepth: false,
    executionLimits: { maxExecutionTimeMs: ONE_WEEK_MS },
  });

  const { stdout, stderr, exitCode } = await bash.exec(script, {
    rawScript: true,
    signal: terminal.signal,
  });
  terminal.stderr(
    stderr
      .replace(/^bash: (.*): command not found$/gm, `bash: $1: ${device.profile.notFound}`)
      .replace(/^bash:/gm, '/system/bin/sh:'),
  );
  terminal.stdout(toBytes(stdout));
  return exitCode;
}
