<script lang="ts">
  import {
    mdiCameraOutline,
    mdiCircleOutline,
    mdiContentCopy,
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
  import type { Button } from '../../lib/input/buttons';
  import type { Host } from '../shared/host.svelte';
  import IconButton from '../shared/IconButton.svelte';
  import PhonePicker from '../shared/PhonePicker.svelte';
  import { Screenshots } from '../shared/screenshots.svelte';

  /** Android's triangle, which the icon set has only pointing up. */
  const BACK_ICON = 'M20 2v20L2 12zm-2 3.4L6.1 12 18 18.6z';

  const { host }: { host: Host } = $props();
  const screenshots = untrack(() => new Screenshots(host));
  const disabled = $derived(host.phone?.connection.type !== 'connected');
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
  <PhonePicker {host} />
  <IconButton label="Connect a phone" icon={mdiPlus} onclick={() => host.report(connectAPhone())} />
  <IconButton
    label="Disconnect"
    icon={mdiPowerPlugOffOutline}
    {disabled}
    onclick={() => host.phone && host.act('disconnect', { phone: host.phone.id })}
  />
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
  </div>
</div>

<style>
  .toolbar,
  .group {
    display: flex;
    align-items: center;
  }

  .toolbar {
    flex-wrap: wrap;
    padding: 0 4px;
    border-bottom: 1px solid var(--divider);
  }

  .group::before {
    content: '';
    height: 16px;
    margin: 0 4px;
    border-left: 1px solid var(--divider);
  }
</style>
