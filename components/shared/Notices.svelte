<!-- What lasts (the phone refuses input) as a banner; what just happened as a toast. -->
<script lang="ts">
  import { mdiAlertOutline, mdiCheck, mdiClose } from '@mdi/js';
  import { ADVICE, type ProblemCode } from '../../lib/problems';
  import type { Host } from './host.svelte';
  import Icon from './Icon.svelte';
  import IconButton from './IconButton.svelte';

  const SUCCESS_SHOWN_MS = 4000;

  const { host }: { host: Host } = $props();

  $effect(() => {
    if (!host.notice || 'problem' in host.notice) return;
    const timer = setTimeout(() => (host.notice = undefined), SUCCESS_SHOWN_MS);
    return () => clearTimeout(timer);
  });
</script>

{#snippet advice(code: ProblemCode, detail: string)}
  <Icon path={mdiAlertOutline} size={16} />
  <span><strong>{ADVICE[code].cause}.</strong> {ADVICE[code].remedy} <code>{detail}</code></span>
{/snippet}

{#if host.phone?.isInputDenied}
  <div class="bar warning" role="alert">{@render advice('inputDenied', '')}</div>
{/if}

<div role="status">
  {#if host.notice && 'problem' in host.notice}
    <div class="bar toast warning">
      {@render advice(host.notice.problem.code, host.notice.problem.detail)}
      <IconButton label="Dismiss" icon={mdiClose} onclick={() => (host.notice = undefined)} />
    </div>
  {:else if host.notice}
    <div class="bar toast success">
      <Icon path={mdiCheck} size={16} />
      <span>{host.notice.success}</span>
    </div>
  {/if}
</div>

<style>
  .bar {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 5px 8px;
    border-bottom: 1px solid var(--divider);
    background: var(--surface);
    overflow-wrap: anywhere;
  }

  .toast {
    position: fixed;
    z-index: 1;
    inset: auto 8px var(--toast-bottom, 8px) auto;
    max-width: min(40em, 100vw - 16px);
    border: 1px solid var(--divider);
    border-radius: 8px;
    box-shadow: 0 2px 6px #0003;
  }

  .warning {
    background: var(--warning-surface);
  }

  .success {
    color: var(--success);
    pointer-events: none;
  }

  strong {
    font-weight: 600;
  }

  code {
    display: block;
    max-height: 6em;
    overflow: auto;
    font: 11px var(--monospace);
  }
</style>
