import type { Adb } from '@yume-chan/adb';
import { ProblemError } from '../problems';
import { runForText } from './command';

/** One of the phone's settings. Whatever `read` gives, `write` takes. */
export interface Knob {
  read(adb: Adb): Promise<string>;
  write(adb: Adb, value: string): Promise<unknown>;
}

async function matched(adb: Adb, argv: string[], line: RegExp): Promise<RegExpExecArray> {
  const text = await runForText(adb, argv);
  const match = line.exec(text.replaceAll('\r', ''));
  if (!match) throw new ProblemError('commandFailed', text);
  return match;
}

/** Only for numbers. One that is not set reads as "null". */
function setting(table: string, key: string): Knob {
  return {
    read: async (adb) =>
      (await matched(adb, ['settings', 'get', table, key], /^(null|[\d.]+)$/m))[0],
    write: (adb, value) =>
      runForText(
        adb,
        value === 'null'
          ? ['settings', 'delete', table, key]
          : ['settings', 'put', table, key, value],
      ),
  };
}

/** When one is deleted, Android keeps the last value in force, so the default is spelled out. */
function animationScale(key: string): Knob {
  const { read, write } = setting('global', key);
  return { write, read: async (adb) => (await read(adb)).replace('null', '1.0') };
}

function override(what: 'size' | 'density'): Knob {
  return {
    read: async (adb) =>
      (
        await matched(adb, ['wm', what], /^Physical \w+: [\dx]+(?:\nOverride \w+: ([\dx]+))?$/m)
      )[1] ?? 'reset',
    write: (adb, value) => runForText(adb, ['wm', what, value]),
  };
}

/** Of the overlays whose names start so, the rest of the name of the one that is on. It may be none. */
function overlay(start: string): Knob {
  async function list(adb: Adb): Promise<{ name: string; isOn: boolean }[]> {
    const { input } = await matched(adb, ['cmd', 'overlay', 'list'], /^\[[ x]\] /m);
    return [...input.matchAll(/^\[([ x])\] (\S+)/gm)].flatMap(([, mark, name = '']) =>
      name.startsWith(start) ? [{ name: name.slice(start.length), isOn: mark === 'x' }] : [],
    );
  }
  return {
    read: async (adb) => (await list(adb)).find(({ isOn }) => isOn)?.name ?? '',
    async write(adb, value) {
      const all = await list(adb);
      if (value && !all.some(({ name }) => name === value))
        throw new ProblemError('conditionMissing', `It has no overlay ${start}${value}.`);
      if (value)
        return runForText(adb, ['cmd', 'overlay', 'enable-exclusive', '--category', start + value]);
      for (const { name, isOn } of all)
        if (isOn) await runForText(adb, ['cmd', 'overlay', 'disable', start + name]);
    },
  };
}

const ZEN_MODES = ['off', 'priority', 'none', 'alarms'];

/** The names are stored on phones, with the values to put back. */
export const KNOBS = {
  night: {
    read: async (adb) =>
      (await matched(adb, ['cmd', 'uimode', 'night'], /^Night mode: (\w+)$/m))[1] ?? '',
    write: (adb, value) => runForText(adb, ['cmd', 'uimode', 'night', value]),
  },
  fontScale: setting('system', 'font_scale'),
  size: override('size'),
  density: override('density'),
  windowAnimation: animationScale('window_animation_scale'),
  transitionAnimation: animationScale('transition_animation_scale'),
  animatorDuration: animationScale('animator_duration_scale'),
  /** Android can be told that the cable is out. "reset" makes it look again. */
  charger: {
    read: async () => 'reset',
    write: (adb, value) => runForText(adb, ['dumpsys', 'battery', value]),
  },
  lowPower: setting('global', 'low_power'),
  stayAwake: setting('global', 'stay_on_while_plugged_in'),
  screenTimeout: setting('system', 'screen_off_timeout'),
  headsUp: setting('global', 'heads_up_notifications_enabled'),
  doNotDisturb: {
    read: async (adb) => ZEN_MODES[Number(await setting('global', 'zen_mode').read(adb))] ?? 'off',
    write: (adb, value) => runForText(adb, ['cmd', 'notification', 'set_dnd', value]),
  },
  autoRotate: setting('system', 'accelerometer_rotation'),
  rotation: setting('system', 'user_rotation'),
  cutOut: overlay('com.android.internal.display.cutout.emulation.'),
  navigation: overlay('com.android.internal.systemui.navbar.'),
} satisfies Record<string, Knob>;

export type KnobValues = Partial<Record<keyof typeof KNOBS, string>>;
