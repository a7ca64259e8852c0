import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { findAdb, serverAddress } from '../adb-places';
import { readSettings, serverVariables, writeSettings } from '../settings';
import { launcherName, launcherText, manifestText, PROGRAM_NAME } from './files';
import { bridgeFolder, placesOn, type Place, type System } from './places';

const system: System = { platform: process.platform, home: homedir(), env: process.env };

export const FOLDER = bridgeFolder(system);
export const LAUNCHER = join(FOLDER, launcherName(system.platform));

function reg(...args: string[]): boolean {
  return spawnSync('reg.exe', args, { windowsHide: true }).status === 0;
}

function allPlaces(): Place[] {
  return placesOn(system, readSettings(FOLDER).profiles);
}

/** One file with all that it imports. */
export function bundle(): string {
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL('../main.ts', import.meta.url))],
    absWorkingDir: fileURLToPath(new URL('../..', import.meta.url)),
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    write: false,
  });
  return outputFiles.map(({ text }) => text).join('');
}

export function register({ family, manifest, registryKey }: Place): void {
  mkdirSync(dirname(manifest), { recursive: true });
  writeFileSync(manifest, manifestText(family, LAUNCHER));
  if (registryKey && !reg('add', registryKey, '/ve', '/t', 'REG_SZ', '/d', manifest, '/f'))
    throw new Error(`Could not write ${registryKey}. A policy may forbid changes to the registry.`);
}

export function registeredBrowsers(): string[] {
  const isRegistered = ({ family, manifest, registryKey }: Place): boolean =>
    existsSync(manifest) &&
    readFileSync(manifest, 'utf8') === manifestText(family, LAUNCHER) &&
    (!registryKey || reg('query', registryKey));
  return allPlaces().flatMap((place) => (isRegistered(place) ? [place.browser] : []));
}

export function install(newProfiles: string[]): void {
  const variables = serverVariables(process.env);
  // Refuses a wrong setting before anything is written.
  serverAddress(variables);
  const earlier = readSettings(FOLDER).profiles.filter((folder) => existsSync(folder));
  const profiles = [...new Set([...earlier, ...newProfiles])];

  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, PROGRAM_NAME), bundle());
  writeFileSync(LAUNCHER, launcherText(system.platform, process.execPath), { mode: 0o755 });
  writeSettings(FOLDER, { adb: findAdb(process.env), variables, profiles });
  for (const place of allPlaces())
    if (!place.onlyWith || existsSync(place.onlyWith)) register(place);
}

export function uninstall(): void {
  for (const { manifest, registryKey } of allPlaces()) {
    rmSync(manifest, { force: true });
    if (registryKey) reg('delete', registryKey, '/f');
  }
  try {
    rmSync(FOLDER, { recursive: true, force: true });
  } catch (cause) {
    throw new Error(`It is unregistered. Close the browsers, then delete ${FOLDER}.`, { cause });
  }
}
