import { BUTTONS } from '../input/buttons';
import { explain } from '../problems';
import { hostClient } from './background-client';
import { saveScreenshot } from './downloads';
import { showOnIcon } from './icon-badge';

export async function runShortcut(name: string): Promise<void> {
  try {
    const host = await hostClient();
    const button = BUTTONS.find((known) => known === name);
    if (button) await host.request('press', { phone: undefined, button });
    if (name === 'screenshot') await saveScreenshot(undefined);
    await showOnIcon(undefined);
  } catch (error) {
    await showOnIcon(explain(error).problem);
  }
}
