<script lang="ts">
  import {
    mdiCameraOutline,
    mdiCircleOutline,
    mdiContentCopy,
    mdiDockRight,
    mdiEjectOutline,
    mdiPlus,
    mdiPower,
    mdiPowerPlugOffOutline,
    mdiScreenRotation,
    mdiSquareOutline,
    mdiVolumeMinus,
    mdiVolumePlus,
  } from '@mdi/js';
  import { untrack } from 'svelte';
  import { connectAPhone } from '../../lib/browser/errands';
  import { inspectedUrl } from '../../lib/browser/inspected-page';
  import type { Button } from '../../lib/input/buttons';
  import { inspectedOrigin } from '../page-api/inspected-origin.svelte';
  import type { Host } from '../shared/host.svelte';
  import IconButton from '../shared/IconButton.svelte';
  import OpenOnPhone from '../shared/OpenOnPhone.svelte';
  import PhonePicker from '../shared/PhonePicker.svelte';
  import { Screenshots } from '../shared/screenshots.svelte';
  import BrowserPicker from './BrowserPicker.svelte';
  import type { Layout } from './layout.svelte';
  import RecordButton from './RecordButton.svelte';

  /** Android's triangle, which the icon set has only pointing up. */
  const BACK_ICON = 'M20 2v20L2 12zm-2 3.4L6.1 12 18 18.6z';

  const { host, layout, hasPanes }: { host: Host; layout: Layout; hasPanes: boolean } = $props();
  const screenshots = untrack(() => new Screenshots(host));
  const disabled = $derived(!host.connectedPhone);
  const isPageAllowed = $derived(host.state?.allowedOrigins.includes(inspectedOrigin() ?? ''));
  const busy = $derived(screenshots.isBusy);
</script>

{#snippet key(button: Button, label: string, icon: string)}
  <IconButton
    {label}
    {icon}
    {disabled}
    onclick={() => host.act('press', { phone: host.phone?.id, button })}
  />
{/snippet}

<div class="toolbar" role="group" aria-label="Phone controls">
  <PhonePicker {host} offersAll />
  {#if !disabled && host.phone?.route.startsWith('adb')}
    <span class="via" title="Through the bridge: {host.phone.via}">via adb</span>
  {/if}
  <IconButton label="Connect a phone" icon={mdiPlus} onclick={() => host.report(connectAPhone())} />
  <IconButton
    label="Disconnect"
    icon={mdiPowerPlugOffOutline}
    {disabled}
    onclick={() => host.phone && host.act('disconnect', { phone: host.phone.id })}
  />
  {#if !disabled && host.phone?.route === 'usb'}
    <IconButton
      label="Release phone"
      hint="Hand the USB interface back to adb"
      icon={mdiEjectOutline}
      onclick={() => host.phone && host.act('release', { phone: host.phone.id })}
    />
  {/if}
  <div class="group open">
    <OpenOnPhone {host} currentUrl={inspectedUrl} />
    {#if host.connectedPhone}
      {#key host.connectedPhone}<BrowserPicker {host} phone={host.connectedPhone} />{/key}
    {/if}
  </div>
  <div class="group">
    {@render key('back', 'Back', BACK_ICON)}
    {@render key('home', 'Home', mdiCircleOutline)}
    {@render key('recents', 'Recents', mdiSquareOutline)}
  </div>
  <div class="group">
    {@render key('volume-down', 'Volume down', mdiVolumeMinus)}
    {@render key('volume-up', 'Volume up', mdiVolumePlus)}
    {@render key('power', 'Power', mdiPower)}
    {@render key('rotate', 'Rotate', mdiScreenRotation)}
  </div>
  <div class="group">
    <IconButton
      label="Save screenshot"
      icon={mdiCameraOutline}
      {disabled}
      {busy}
      onclick={() => screenshots.save()}
    />
    <IconButton
      label="Copy screenshot"
      icon={mdiContentCopy}
      {disabled}
      {busy}
      onclick={() => screenshots.copy()}
    />
    <RecordButton {host} />
  </div>
  <div class="end">
    {#if isPageAllowed}
      <button
        class="chip"
        title="This page can see and control the phone"
        onclick={() => layout.show('Page API')}
      >
        Page API on
      </button>
    {/if}
    <IconButton
      label={layout.saved.isOpen ? 'Hide panes' : 'Show panes'}
      icon={mdiDockRight}
      disabled={!hasPanes}
      onclick={() => layout.change({ isOpen: !layout.saved.isOpen })}
    />
  </div>
</div>

<style>
  .toolbar,
  .group,
  .end {
    display: flex;
    align-items: center;
  }

  .toolbar {
    flex-wrap: wrap;
    padding: 0 4px;
    border-bottom: 1px solid var(--divider);
  }

  .open {
    --button-height: 20px;
    gap: 2px;
    height: 26px;
  }

  .end {
    margin-left: auto;
  }

  .via {
    padding: 0 6px;
    border-radius: 8px;
    color: var(--text-subtle);
    background: var(--surface-tabs);
    font-size: 11px;
    white-space: nowrap;
  }

  .chip {
    height: 20px;
    padding: 0 8px;
    border: 1px solid var(--warning);
    border-radius: 10px;
    background: var(--warning-surface);
  }

  .group::before {
    content: '';
    height: 16px;
    margin: 0 4px;
    border-left: 1px solid var(--divider);
  }
</style>
