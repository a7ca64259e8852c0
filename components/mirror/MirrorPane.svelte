<script lang="ts">
  import { mdiOpenInNew } from '@mdi/js';
  import { askBackground } from '../../lib/browser/errands';
  import { inspectedTab } from '../../lib/browser/inspected-page';
  import { DEFAULT_SETTINGS, type MirrorSettings } from '../../lib/mirror/settings';
  import Button from '../shared/Button.svelte';
  import type { Host } from '../shared/host.svelte';
  import IconButton from '../shared/IconButton.svelte';
  import PaneBar from '../shared/PaneBar.svelte';
  import { copyFromPhone } from '../shared/clipboard';
  import Select from '../shared/Select.svelte';
  import { withChosen } from '../shared/options';
  import SourceChoices from './SourceChoices.svelte';
  import ViewControls from './ViewControls.svelte';

  const SIZES = [
    { value: 'automatic', text: 'Automatic' },
    { value: '0', text: 'Full' },
    ...[1920, 1280, 800].map((size) => ({ value: String(size), text: `${size} pixels` })),
  ];
  const CHOICES = [
    {
      name: 'bitRate',
      label: 'Bit rate',
      values: [1e6, 2e6, 4e6, 8e6, 16e6],
      text: (rate: number) => `${rate / 1e6} Mbit/s`,
    },
    {
      name: 'maxFrameRate',
      label: 'Frame rate',
      values: [15, 30, 60, 120],
      text: (rate: number) => `${rate} fps`,
    },
  ] as const;
  const SWITCHES = [
    { name: 'hasSound', label: 'Play the phone’s sound here' },
    { name: 'isScreenOff', label: 'Turn the phone’s own screen off' },
    { name: 'staysAwake', label: 'Stay awake while plugged in' },
    { name: 'showsTouches', label: 'Show touches made on the phone' },
  ] as const;

  const { host }: { host: Host } = $props();
  const settings = $derived(host.state?.mirrorSettings ?? DEFAULT_SETTINGS);
  const phone = $derived(host.connectedPhone ?? '');
  const disabled = $derived(!phone);

  const change = (changes: Partial<MirrorSettings>): void =>
    host.act('setMirror', { ...settings, ...changes });
</script>

<PaneBar>
  <ViewControls />
  <IconButton
    label="Open the mirror in a window"
    icon={mdiOpenInNew}
    onclick={() => host.report(askBackground('openMirrorWindow', inspectedTab()))}
  />
</PaneBar>
<div class="pane">
  <div class="row">
    <Button {disabled} onclick={() => host.reportSaved(host.request('saveReplay', { phone }))}>
      Save the last 30 seconds
    </Button>
    <Button {disabled} onclick={() => host.act('pullDown', { phone, shade: 'notifications' })}>
      Notifications
    </Button>
    <Button {disabled} onclick={() => host.act('pullDown', { phone, shade: 'settings' })}>
      Quick settings
    </Button>
    <Button {disabled} onclick={() => host.report(copyFromPhone(host, phone))}>
      Copy from the phone
    </Button>
  </div>
  <div class="row">
    <label>
      Size
      <Select
        label="Size"
        value={settings.isSizeAutomatic ? 'automatic' : String(settings.maxSize)}
        options={withChosen(
          SIZES,
          settings.isSizeAutomatic ? 'automatic' : String(settings.maxSize),
        )}
        onChoose={(value) =>
          change({ isSizeAutomatic: value === 'automatic', maxSize: Number(value) || 0 })}
      />
    </label>
    {#each CHOICES as { name, label, values, text } (name)}
      <label>
        {label}
        <Select
          {label}
          value={String(settings[name])}
          options={withChosen(
            values.map((value) => ({ value: String(value), text: text(value) })),
            String(settings[name]),
            text(settings[name]),
          )}
          onChoose={(value) => change({ [name]: Number(value) })}
        />
      </label>
    {/each}
    {#if host.phone && phone}{#key phone}<SourceChoices {host} phone={host.phone} />{/key}{/if}
  </div>
  <div class="row">
    {#each SWITCHES as { name, label } (name)}
      <label>
        <input
          type="checkbox"
          checked={settings[name]}
          onchange={({ currentTarget }) => change({ [name]: currentTarget.checked })}
        />
        {label}
      </label>
    {/each}
    {#if host.phone?.isMute}<p class="warning" role="status">
        This phone gives no sound. That needs Android 11 or later, and Android 11 must be unlocked
        as the mirror starts.
      </p>{/if}
    <p>These apply to every phone while it is mirrored. Each is then left as it was found.</p>
  </div>
</div>

<style>
  .pane {
    --button-height: 20px;
    overflow: auto;
  }

  .row {
    display: flex;
    flex-wrap: wrap;
    gap: 6px 12px;
    padding: 8px;
    border-bottom: 1px solid var(--divider);
  }

  .row :global(label) {
    display: flex;
    align-items: center;
    gap: 4px;
  }

  input {
    margin: 0;
    accent-color: var(--primary);
  }

  .row :global(p) {
    flex-basis: 100%;
    margin: 0;
    color: var(--text-subtle);
  }

  .row :global(.warning) {
    color: var(--warning);
  }
</style>
