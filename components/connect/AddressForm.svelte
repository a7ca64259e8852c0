<script lang="ts">
  import { parseAddress } from '../../lib/connection/address';
  import { ADVICE, explain, type Problem } from '../../lib/problems';
  import Button from '../shared/Button.svelte';
  import type { Host } from '../shared/host.svelte';

  const { host, onAdded }: { host: Host; onAdded: (phone: string) => void } = $props();

  let address = $state('');
  let problem = $state<Problem>();

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    problem = undefined;
    try {
      onAdded((await host.request('addAddress', { address: parseAddress(address).href })).phone);
    } catch (error) {
      problem = explain(error).problem;
    }
  }
</script>

<p>For an emulator or a remote phone, behind a relay that carries ADB over a WebSocket.</p>
<form {onsubmit}>
  <input
    bind:value={address}
    aria-label="Address"
    aria-invalid={problem?.code === 'badAddress'}
    placeholder="ws://localhost:5556"
    autocomplete="off"
    spellcheck="false"
    required
  />
  <Button type="submit">Connect by address</Button>
</form>
{#if problem}
  <p class="problem" role="alert">{ADVICE[problem.code].cause}. {ADVICE[problem.code].remedy}</p>
{/if}

<style>
  form {
    display: flex;
    flex-wrap: wrap;
    gap: 8px;
  }

  input {
    flex: 1;
    height: 2em;
    padding: 0 8px;
    border: 1px solid var(--outline);
    border-radius: 4px;
    background: none;
  }

  .problem {
    color: var(--error);
  }
</style>
