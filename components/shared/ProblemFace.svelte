<script lang="ts">
  import type { Snippet } from 'svelte';
  import { ADVICE, type Problem } from '../../lib/problems';
  import Face from './Face.svelte';

  const { problem, children }: { problem: Problem; children?: Snippet } = $props();
  const { cause, remedy } = $derived(ADVICE[problem.code]);
</script>

<Face tone="error" title={cause} text={remedy} detail={problem.detail} {children} />
