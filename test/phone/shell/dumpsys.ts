import type { Command } from './command';

/** Only faking an unplug, and the keyguard's part of `dumpsys window policy`, after KeyguardServiceDelegate.dump. */
export const dumpsys: Command = ({ device, args }) => {
  if (/^battery (unplug|reset)$/.test(args.join(' '))) {
    device.isUnplugFaked = args[1] === 'unplug';
    return {};
  }
  if (args.join(' ') !== 'window policy') return { stderr: `Can't find service: ${args[0]}\n` };
  const fields = [
    `showing=${device.isLocked}`,
    `inputRestricted=${device.isLocked}`,
    'occluded=false',
    'secure=true',
  ];
  const lines = [
    'WINDOW MANAGER POLICY STATE (dumpsys window policy)',
    '    KeyguardServiceDelegate',
  ];
  return { stdout: [...lines, ...fields.map((field) => `      ${field}`), ''].join('\n') };
};
