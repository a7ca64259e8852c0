<script lang="ts">
  import type { PhoneState } from '../../lib/channel/contract';
  import type { Host } from './host.svelte';
  import Select from './Select.svelte';

  const { host }: { host: Host } = $props();
  const phones = $derived(host.state?.phones ?? []);

  function optionFor({ id, name, via }: PhoneState): { value: string; text: string } {
    const isAmbiguous = phones.filter((other) => other.name === name).length > 1;
    return { value: id, text: isAmbiguous && via !== name ? `${name} (${via})` : name };
  }
</script>

<Select
  label="Phone"
  title={host.phone?.via}
  disabled={phones.length === 0}
  value={host.phone?.id ?? ''}
  options={phones.length > 0 ? phones.map(optionFor) : [{ value: '', text: 'No phone' }]}
  onChoose={(phone) => host.act('select', { phone })}
/>
