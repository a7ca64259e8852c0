<script lang="ts">
  import { parsePhoneUrl } from '../../lib/web/url';
  import Button from './Button.svelte';
  import type { Host } from './host.svelte';

  const { host, currentUrl }: { host: Host; currentUrl: () => Promise<string> } = $props();

  let isBusy = $state(false);

  async function open(): Promise<void> {
    if (isBusy) return;
    isBusy = true;
    host.notice = undefined;
    try {
      await host.request('open', {
        phone: host.phone?.id,
        url: parsePhoneUrl(await currentUrl()).href,
      });
    } finally {
      isBusy = false;
    }
  }
</script>

<Button
  primary
  disabled={!host.connectedPhone}
  aria-busy={isBusy}
  onclick={() => host.report(open())}
>
  Open on phone
</Button>
