<script lang="ts">
  import type { Adb } from '@yume-chan/adb';
  import { runJavaTool, splitArguments } from '../../lib/android/apps/java-tool';
  import Button from '../shared/Button.svelte';
  import type { Host } from '../shared/host.svelte';
  import TextField from '../shared/TextField.svelte';
  import { dropTarget, filesOf } from '../workbench/drop-target';
  import FileButton from '../workbench/FileButton.svelte';
  import Output from '../workbench/Output.svelte';
  import { tasks } from '../workbench/tasks.svelte';
  import { Transcript } from '../workbench/transcript.svelte';

  /** Android's runtime says these things only in its log. */
  const HINTS: Record<number, string> = {
    134: 'Android aborts a tool whose class it cannot find. The Logs pane says more.',
    137: 'Android kills a tool that throws. The Logs pane has the stack.',
  };

  const { host, adb }: { host: Host; adb: Adb } = $props();
  let files = $state.raw<File[]>([]);
  let mainClass = $state('');
  let args = $state('');
  let transcript = $state.raw(new Transcript());
  let isRunning = $state(false);

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const output = (transcript = new Transcript());
    const tool = { files, mainClass: mainClass.trim(), args: splitArguments(args) };
    isRunning = true;
    await tasks.run(host, `Running ${tool.mainClass}`, async (task) => {
      const code = await runJavaTool(adb, tool, output.onLine, task);
      return void output.note(`It exited with ${code}. ${HINTS[code] ?? ''}`);
    });
    isRunning = false;
  }
</script>

<div
  class="row"
  role="group"
  aria-label="The tool’s files"
  {@attach dropTarget(host, (uploads) => void (files = filesOf(uploads)))}
>
  <FileButton label="Choose files" onChoose={(chosen) => (files = chosen)} />
  <span class="subtle">
    {files.map(({ name }) => name).join(', ') ||
      'Or drop a dex, jar or APK here, with any .so files'}
  </span>
</div>
<form class="row" {onsubmit}>
  <TextField --field-width="none" label="Main class" required bind:value={mainClass} />
  <TextField --field-width="none" label="Arguments" bind:value={args} />
  <Button type="submit" primary disabled={isRunning || files.length === 0}>Run</Button>
</form>
<Output {transcript} />
