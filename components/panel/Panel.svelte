<script lang="ts">
  import type { Host } from '../shared/host.svelte';
  import Notices from '../shared/Notices.svelte';
  import Stage from '../shared/Stage.svelte';
  import Screen from './Screen.svelte';
  import Toolbar from './Toolbar.svelte';

  const { host }: { host: Host } = $props();
</script>

<main>
  <Toolbar {host} />
  <Notices {host} />
  <Stage {host}>
    {#snippet picture(phone)}<Screen {host} {phone} />{/snippet}
  </Stage>
</main>

<style>
  main {
    display: flex;
    flex-direction: column;
    height: 100vh;
  }
</style>
