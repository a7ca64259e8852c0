<!-- The current phone's picture, or the face of the state that keeps it from showing. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { connectAPhone } from '../../lib/browser/errands';
  import Button from './Button.svelte';
  import ConnectionFace from './ConnectionFace.svelte';
  import Face from './Face.svelte';
  import type { Host } from './host.svelte';
  import ProblemFace from './ProblemFace.svelte';

  const { host, picture }: { host: Host; picture: Snippet<[phone: string]> } = $props();
  const phone = $derived(host.phone);
</script>

<div class="stage">
  {#if host.isUnavailable}
    <ProblemFace problem={{ code: 'hostUnavailable', detail: '' }} />
  {:else if !host.state}
    <Face tone="busy" title="Starting Handset" />
  {:else if !phone}
    <Face
      title="No phone"
      text="Plug in an Android phone to see its screen and control it from here."
    >
      <Button primary onclick={() => host.report(connectAPhone())}>Connect a phone</Button>
    </Face>
  {:else if phone.connection.type !== 'connected'}
    <ConnectionFace {host} {phone} />
  {:else}
    {#key phone.id}{@render picture(phone.id)}{/key}
    {#if phone.mirror.type === 'failed'}
      <div class="cover">
        <ProblemFace problem={phone.mirror.value}>
          <Button primary onclick={() => host.act('restartMirror', { phone: phone.id })}>
            Retry
          </Button>
        </ProblemFace>
      </div>
    {:else if phone.mirror.type !== 'live'}
      <div class="cover">
        <Face tone="busy" title="Starting the mirror">
          <Button onclick={() => host.act('disconnect', { phone: phone.id })}>Cancel</Button>
        </Face>
      </div>
    {/if}
  {/if}
</div>

<style>
  .stage,
  .cover {
    display: flex;
    overflow: auto;
  }

  .stage {
    position: relative;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }

  .cover {
    position: absolute;
    inset: 0;
    background: var(--surface);
  }
</style>
