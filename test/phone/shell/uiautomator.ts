import type { View } from '../screen/screen';
import type { Command } from './command';
import { runJarTests } from './instrument';

const escaped = (text: string): string =>
  text.replace(/[&<>"\n]/g, (character) => `&#${character.charCodeAt(0)};`);

function nodeXml(view: View, index: number, app: string): string {
  const [left, top, right, bottom] = view.bounds;
  const attributes = {
    index,
    text: view.text ?? '',
    'resource-id': view.id ?? '',
    class: view.className,
    package: app,
    'content-desc': view.description ?? '',
    clickable: view.isClickable ?? false,
    enabled: true,
    scrollable: view.isScrollable ?? false,
    bounds: `[${left},${top}][${right},${bottom}]`,
  };
  const head = Object.entries(attributes).map(
    ([name, value]) => `${name}="${escaped(String(value))}"`,
  );
  const children = (view.children ?? []).map((child, at) => nodeXml(child, at, app)).join('');
  return `<node ${head.join(' ')}${children ? `>${children}</node>` : ' />'}`;
}

/** After DumpCommand, which exits with 0 after an error too. */
export const uiautomator: Command = async ({ device, terminal, args }) => {
  const [verb, path = '/sdcard/window_dump.xml'] = args;
  if (verb === 'runtest') return runJarTests(device, args.slice(1), terminal);
  if (verb !== 'dump') return { stderr: 'Usage: uiautomator <subcommand> [options]\n' };
  if (device.faults.neverIdle) return { stderr: 'ERROR: could not get idle state.\n' };
  if (!device.isAwake)
    return { stderr: 'ERROR: null root node returned by UiTestAutomationBridge.\n' };
  const { width, height } = device.displaySize;
  const root = {
    className: 'android.widget.FrameLayout',
    bounds: [0, 0, width, height],
    children: await device.screen.views(),
  };
  const hierarchy = `<hierarchy rotation="${Number(device.isLandscape)}">${nodeXml(root, 0, device.processes.front ?? 'android')}</hierarchy>`;
  await device.fs.writeFile(
    path,
    `<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>${hierarchy}`,
  );
  return { stdout: `UI hierchary dumped to: ${path}\n` };
};
