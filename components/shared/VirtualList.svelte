<!-- Rows of one height, of which only those in sight exist. It stays at the end while it is there. -->
<script lang="ts" generics="T extends { id: number }">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    items: readonly T[];
    selected: T | undefined;
    row: Snippet<[item: T]>;
  }

  const ROW_HEIGHT = 18;
  const SPARE_ROWS = 10;

  let { label, items, selected = $bindable(), row }: Props = $props();
  const listId = $props.id();

  let list: HTMLElement;
  let height = $state(0);
  let scrollTop = $state(0);
  let isAtEnd = true;
  const first = $derived(
    Math.max(0, Math.min(Math.floor(scrollTop / ROW_HEIGHT), items.length) - SPARE_ROWS),
  );
  const shown = $derived(
    items.slice(first, first + Math.ceil(height / ROW_HEIGHT) + 2 * SPARE_ROWS),
  );

  $effect(() => {
    if (items.length > 0 && !selected && isAtEnd) list.scrollTop = items.length * ROW_HEIGHT;
    scrollTop = list.scrollTop;
  });

  function onscroll(): void {
    scrollTop = list.scrollTop;
    isAtEnd = list.scrollHeight - scrollTop - height < ROW_HEIGHT;
  }

  function onkeydown(event: KeyboardEvent): void {
    const at = selected ? items.indexOf(selected) : items.length;
    const page = Math.floor(height / ROW_HEIGHT);
    const targets: Record<string, number> = {
      ArrowUp: at - 1,
      ArrowDown: at + 1,
      PageUp: at - page,
      PageDown: at + page,
      Home: 0,
      End: Infinity,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(target, items.length - 1));
    selected = items[index];
    list.scrollTop = Math.min(
      Math.max(list.scrollTop, (index + 1) * ROW_HEIGHT - height),
      index * ROW_HEIGHT,
    );
  }
</script>

<div
  class="list"
  role="listbox"
  tabindex="0"
  aria-label={label}
  aria-activedescendant={selected && shown.includes(selected)
    ? `${listId}-${selected.id}`
    : undefined}
  bind:this={list}
  bind:clientHeight={height}
  {onscroll}
  {onkeydown}
>
  <div style:height="{items.length * ROW_HEIGHT}px" style:padding-top="{first * ROW_HEIGHT}px">
    {#each shown as item (item.id)}
      <div
        id="{listId}-{item.id}"
        role="option"
        tabindex="-1"
        aria-selected={item === selected}
        style:height="{ROW_HEIGHT}px"
        onpointerdown={() => (selected = item)}
        onfocus={() => list.focus()}
      >
        {@render row(item)}
      </div>
    {/each}
  </div>
</div>

<style>
  .list {
    flex: 1;
    min-width: 0;
    min-height: 0;
    overflow: hidden auto;
    outline-offset: -2px;
    overflow-anchor: none;
  }

  [role='option'] {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 0 8px;
    font: 11px var(--monospace);
    white-space: pre;
    cursor: default;
  }

  [role='option']:hover {
    background: var(--hover);
  }

  [role='option'][aria-selected='true'] {
    background: var(--divider);
  }
</style>
