import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { aptInstall } from '../../scripts/apt';
import { CACHE_DIR } from '../../scripts/paths';

const FOLDER = join(CACHE_DIR, 'usb-guest');
export const KERNEL = join(FOLDER, 'kernel');
export const INITRAMFS = join(FOLDER, 'initramfs');

/** Debian's packages, each with a file that shows it to be there. */
const PACKAGES = {
  adb: '/usr/bin/adb',
  'busybox-static': '/usr/share/doc/busybox-static',
  chromium: '/usr/bin/chromium',
  kmod: '/sbin/modprobe',
  'qemu-system-x86': '/usr/bin/qemu-system-x86_64',
  udev: '/lib/systemd/systemd-udevd',
};
const MODULES = 'virtio_pci virtio_console 9pnet_virtio 9p dummy_hcd libcomposite usb_f_fs';

const output = (program, args, options = {}) =>
  execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28, ...options });

function installPackages() {
  const missing = () => Object.keys(PACKAGES).filter((name) => !fs.existsSync(PACKAGES[name]));
  if (missing().length > 0) aptInstall(missing());
  if (missing().length === 0 && process.arch === 'x64') return;
  throw new Error(
    `The USB tests need Debian on x86-64. There, run: sudo apt install ${missing().join(' ')}`,
  );
}

/** Unpacks Debian's kernel without installing it, and keeps the modules in their order of loading. */
function fetchKernel() {
  const work = join(FOLDER, 'work');
  fs.rmSync(FOLDER, { recursive: true, force: true });
  fs.mkdirSync(work, { recursive: true });
  if (process.getuid() === 0) output('apt-get', ['update']);
  const [name, version] = /linux-image-(\d\S+)/.exec(
    output('apt-cache', ['depends', 'linux-image-amd64']),
  );
  console.error(`Downloading ${name} for the guest.`);
  output('apt-get', ['download', name], { cwd: work });
  output('dpkg-deb', ['--extract', fs.readdirSync(work)[0], '.'], { cwd: work });
  if (!fs.existsSync(join(work, 'lib'))) fs.symlinkSync('usr/lib', join(work, 'lib'));

  output('/sbin/depmod', ['--basedir', work, version]);
  const query = ['--dirname', work, '--set-version', version, '--show-depends', '--all'];
  const plan = output('/sbin/modprobe', [...query, ...MODULES.split(' ')]);
  const paths = new Set([...plan.matchAll(/^insmod (.+\.ko\S*)/gm)].map(([, path]) => path));
  for (const [index, path] of [...paths].entries())
    fs.cpSync(path, join(FOLDER, 'root', 'modules', `${100 + index}-${basename(path)}`));
  fs.renameSync(join(work, 'boot', `vmlinuz-${version}`), KERNEL);
  fs.rmSync(work, { recursive: true });
}

export function provideImage() {
  installPackages();
  if (!fs.existsSync(KERNEL)) fetchKernel();

  const root = join(FOLDER, 'root');
  fs.mkdirSync(join(root, 'host'), { recursive: true });
  fs.cpSync('/bin/busybox', join(root, 'bin', 'busybox'), { dereference: true });
  fs.cpSync(new URL('init.sh', import.meta.url), join(root, 'init'));
  fs.chmodSync(join(root, 'init'), 0o755);
  const input = Buffer.from(fs.readdirSync(root, { recursive: true }).sort().join('\n'));
  const options = { cwd: root, input, encoding: 'buffer' };
  fs.writeFileSync(INITRAMFS, output('/bin/busybox', ['cpio', '-o', '-H', 'newc'], options));
}
