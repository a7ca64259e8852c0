import { DANGEROUS } from '../android/packages';
import { ByteReader } from '../byte-reader';
import { lines, type Command, type Invocation, type Outcome } from './command';
import { RUNNER } from './instrument';

let nextSession = 100_000;
const granting = new Set<string>();

async function session({ device, terminal, args: [verb, ...args] }: Invocation): Promise<Outcome> {
  const { packages, profile, faults } = device;
  if (verb === 'install-create') {
    packages.sessions.set(String(++nextSession), new Map());
    if (args.includes('-g')) granting.add(String(nextSession));
    return { stdout: `Success: created install session [${nextSession}]\n` };
  }
  const [size, id = '', name = ''] = verb === 'install-write' ? args.slice(1) : ['', ...args];
  const apks = packages.sessions.get(id);
  if (!apks)
    return {
      stderr: `Error: java.lang.SecurityException: Caller has no access to session ${id}\n`,
      exitCode: 1,
    };
  if (verb === 'install-write') {
    if (args[0] !== '-S') return { stderr: 'Error: must specify a APK size\n', exitCode: 1 };
    await faults.transferStall;
    const apk = await new ByteReader(terminal.stdin).read(Number(size)).catch(() => undefined);
    if (!apk) return { stderr: 'Error: failed to write; short read\n', exitCode: 1 };
    apks.set(name, apk);
    return { stdout: `Success: streamed ${size} bytes\n` };
  }
  packages.sessions.delete(id);
  const failure =
    verb === 'install-commit' &&
    packages.install([...apks.values()], profile.sdk, granting.delete(id));
  if (!failure) return { stdout: 'Success\n' };
  return { [profile.sdk < 28 ? 'stderr' : 'stdout']: `Failure [${failure}]\n`, exitCode: 4 };
}

/** After Pm.java for Android 7, and PackageManagerShellCommand. */
export const pm: Command = (invocation) => {
  const { device, args } = invocation;
  const [verb = '', name = '', permission = ''] = args;
  if (/^install-(create|write|commit|abandon)$/.test(verb)) return session(invocation);
  if (args.join(' ') === 'list permissions -g -d')
    return {
      stdout: lines(
        'Dangerous Permissions:',
        '',
        'group:android.permission-group.UNDEFINED',
        ...DANGEROUS.map((each) => `  permission:${each}`),
        '',
        'ungrouped:',
      ),
    };

  const all = [...device.packages.installed.values()];
  if (/^list packages -f( --user 0)?$/.test(args.join(' ')))
    return {
      stdout: lines(
        ...all.map((each) => `package:${each.paths[0] ?? '/system/app/base.apk'}=${each.name}`),
      ),
    };
  if (args.join(' ') === 'list instrumentation')
    return {
      stdout: lines(
        ...all.flatMap(({ name, target }) =>
          target ? `instrumentation:${name}/${RUNNER} (target=${target})` : [],
        ),
      ),
    };

  const app = device.packages.installed.get(name);
  switch (verb) {
    case 'path':
      return app
        ? { stdout: lines(...app.paths.map((path) => `package:${path}`)) }
        : { exitCode: 1 };
    case 'uninstall':
      if (!app || app.isSystem)
        return {
          stdout: 'Failure [DELETE_FAILED_INTERNAL_ERROR]\n',
          exitCode: device.profile.sdk < 28 ? 0 : 1,
        };
      device.packages.installed.delete(name);
      device.processes.stop(name);
      return { stdout: 'Success\n' };
    case 'clear':
      if (!app) return { stderr: 'Failed\n', exitCode: 1 };
      app.hasData = false;
      app.granted.clear();
      device.processes.stop(name);
      return { stdout: 'Success\n' };
    case 'grant':
    case 'revoke':
      if (
        !app?.permissions?.includes(permission) ||
        !DANGEROUS.includes(permission) ||
        device.faults.settingsDenied
      )
        return {
          stderr: `Operation not allowed: java.lang.SecurityException: ${verb}RuntimePermission: ${permission}\n`,
          exitCode: 1,
        };
      app.granted[verb === 'grant' ? 'add' : 'delete'](permission);
      return {};
    default:
      return { stdout: `Unknown command: ${verb}\n`, exitCode: 255 };
  }
};
