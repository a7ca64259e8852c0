<script lang="ts">
  import { askBackground } from '../../lib/browser/errands';
  import { IS_FIREFOX } from '../../lib/browser/target';
  import ConnectionFace from '../shared/ConnectionFace.svelte';
  import Face from '../shared/Face.svelte';
  import type { Host } from '../shared/host.svelte';
  import Notices from '../shared/Notices.svelte';
  import AdbSteps from './AdbSteps.svelte';
  import AddressForm from './AddressForm.svelte';
  import UsbSteps from './UsbSteps.svelte';

  const { host }: { host: Host } = $props();

  let addedId = $state<string>();
  const added = $derived(host.find(addedId));
  const isConnected = $derived(added?.connection.type === 'connected');

  function onAdded(phone: string): void {
    addedId = phone;
    scrollTo(0, 0);
  }

  $effect(() => {
    if (isConnected) host.report(askBackground('leaveConnectTab', undefined));
  });
</script>

<main>
  <h1><img src="/icon/128.png" alt="" width="28" height="28" /> Connect a phone</h1>
  {#if added}
    <section class="progress">
      {#if isConnected}
        <Face
          title="{added.name} is connected"
          text="Open DevTools on any page and choose the Handset panel."
        />
      {:else}
        <ConnectionFace {host} phone={added} />
      {/if}
    </section>
  {/if}
  {#if !IS_FIREFOX}<section>
      <h2>By USB</h2>
      <UsbSteps {host} {onAdded} />
    </section>{/if}
  <section>
    <h2>Through adb</h2>
    <AdbSteps {host} {onAdded} />
  </section>
  <section>
    <h2>By address</h2>
    <AddressForm {host} {onAdded} />
  </section>
  <Notices {host} />
</main>

<style>
  main {
    display: grid;
    gap: 16px;
    max-width: 660px;
    margin: auto;
    padding: 32px 16px;
    font-size: 14px;
  }

  h1,
  h2 {
    margin: 0;
    font-weight: 500;
  }

  h1 {
    display: flex;
    align-items: center;
    gap: 10px;
    font-size: 24px;
  }

  h2 {
    font-size: 16px;
  }

  section {
    padding: 20px;
    border: 1px solid var(--divider);
    border-radius: 12px;
  }

  .progress {
    padding: 4px;
    border-color: var(--primary);
  }
</style>
