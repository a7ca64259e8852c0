<script lang="ts">
  import type { PhoneState } from '../../lib/channel/contract';
  import type { Host } from './host.svelte';

  const { host }: { host: Host } = $props();
  const phones = $derived(host.state?.phones ?? []);

  function labelOf({ name, via }: PhoneState): string {
    const isAmbiguous = phones.filter((other) => other.name === name).length > 1;
    return isAmbiguous && via !== name ? `${name} (${via})` : name;
  }
</script>

<select
  aria-label="Phone"
  title={host.phone?.via}
  disabled={phones.length === 0}
  value={host.phone?.id ?? ''}
  onchange={({ currentTarget }) => host.act('select', { phone: currentTarget.value })}
>
  {#each phones as phone (phone.id)}
    <option value={phone.id}>{labelOf(phone)}</option>
  {:else}
    <option value="">No phone</option>
  {/each}
</select>

<style>
  select {
    field-sizing: content;
    min-width: 64px;
    max-width: 220px;
    height: 22px;
    padding: 0 2px;
    border: 0;
    border-radius: 4px;
    outline-offset: -2px;
    background: var(--surface);
    text-overflow: ellipsis;
  }

  select:enabled:hover {
    background-image: linear-gradient(var(--hover) 0 0);
  }
</style>
