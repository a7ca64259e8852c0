<script lang="ts">
  import type { Host } from '../shared/host.svelte';
  import AllowedSites from './AllowedSites.svelte';
  import { inspectedOrigin } from './inspected-origin.svelte';

  const { host }: { host: Host } = $props();
</script>

<AllowedSites {host} current={inspectedOrigin()} />
