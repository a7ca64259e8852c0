<script lang="ts">
  import PhoneButtons from '../panel/PhoneButtons.svelte';
  import Screen from '../panel/Screen.svelte';
  import type { Host } from '../shared/host.svelte';
  import Notices from '../shared/Notices.svelte';
  import PaneBar from '../shared/PaneBar.svelte';
  import PhonePicker from '../shared/PhonePicker.svelte';
  import Stage from '../shared/Stage.svelte';
  import TaskList from '../workbench/TaskList.svelte';
  import ViewControls from './ViewControls.svelte';

  const { host }: { host: Host } = $props();
</script>

<svelte:head><title>{host.phone ? `${host.phone.name} – Handset` : 'Handset'}</title></svelte:head>

<main>
  <PaneBar>
    <PhonePicker {host} />
    <ViewControls />
    <PhoneButtons {host} />
  </PaneBar>
  <Notices {host} />
  <Stage {host}>
    {#snippet picture(phone)}<Screen {host} {phone} />{/snippet}
  </Stage>
  <TaskList />
</main>

<style>
  main {
    display: flex;
    flex-direction: column;
    height: 100vh;
  }
</style>
