<!-- A page of rows that the bench holds. A click, Enter or the arrow keys choose one. -->
<script setup lang="ts" generic="Row">
import { ChevronLeft, ChevronRight, ChevronsLeft, ChevronsRight } from '@lucide/vue'
import { computed, nextTick, ref, shallowRef, useTemplateRef, watch } from 'vue'
import type { Page } from '@shared/signals/api'
import { newestOnly } from './newest'

const LIMIT = 100

const props = defineProps<{
  label: string
  load: (offset: number, limit: number) => Promise<Page<Row>>
  /** The list is another one when any of these changes. */
  dependsOn: unknown[]
  isChosen: (row: Row) => boolean
  /** The place in the whole list to bring into sight. */
  reveal?: number | null
  empty: string
}>()
const emit = defineEmits<{ choose: [row: Row] }>()

const scroller = useTemplateRef('scroller')
const body = useTemplateRef('body')
const offset = ref(0)
const page = shallowRef<Page<Row>>()
const chosen = computed(() => page.value?.rows.findIndex(props.isChosen) ?? -1)
const turns = computed(() => {
  const last = Math.floor(((page.value?.total ?? 1) - 1) / LIMIT) * LIMIT
  return [
    { label: 'First page', icon: ChevronsLeft, to: 0 },
    { label: 'Previous page', icon: ChevronLeft, to: Math.max(0, offset.value - LIMIT) },
    { label: 'Next page', icon: ChevronRight, to: Math.min(last, offset.value + LIMIT) },
    { label: 'Last page', icon: ChevronsRight, to: last },
  ]
})

const rowAt = (index: number): HTMLElement | undefined => body.value?.rows[index]
const loadPage = newestOnly(async () => {
  page.value = await props.load(offset.value, LIMIT)
  await nextTick()
  // `scrollIntoView` would move the view around the table too.
  const top = rowAt((props.reveal ?? 0) - offset.value)?.offsetTop ?? 0
  scroller.value?.scrollTo({ top: top - (rowAt(0)?.offsetTop ?? 0) })
})

function step(index: number): void {
  const row = page.value?.rows[index]
  if (row === undefined) return
  emit('choose', row)
  rowAt(index)?.focus()
}

function turnTo(place: number): void {
  offset.value = place - (place % LIMIT)
  loadPage()
}

watch(
  () => props.dependsOn,
  (now, before) => now.some((each, index) => each !== before?.[index]) && turnTo(props.reveal ?? 0),
  { immediate: true },
)
watch(
  () => props.reveal,
  (place) => {
    const row = rowAt((place ?? 0) - offset.value)
    if (row) row.scrollIntoView({ block: 'nearest' })
    else turnTo(place ?? 0)
  },
)
</script>

<template>
  <p v-if="page?.total === 0" class="muted none">{{ empty }}</p>
  <div v-else ref="scroller" class="scrolls grow">
    <table role="grid" :aria-label="label">
      <thead class="sticky">
        <tr>
          <slot name="head" />
        </tr>
      </thead>
      <tbody ref="body">
        <tr
          v-for="(row, index) in page?.rows"
          :key="index"
          :aria-selected="index === chosen"
          :tabindex="index === Math.max(0, chosen) ? 0 : -1"
          @click="step(index)"
          @keydown.enter="step(index)"
          @keydown.down.prevent="step(index + 1)"
          @keydown.up.prevent="step(index - 1)"
        >
          <slot :row />
        </tr>
      </tbody>
    </table>
  </div>
  <nav v-if="page && page.total > LIMIT" class="row fixed" :aria-label="`Pages of ${label}`">
    <span class="hint grow">{{ offset + 1 }} to {{ Math.min(page.total, offset + LIMIT) }} of {{ page.total }}</span>
    <button
      v-for="turn in turns"
      :key="turn.label"
      class="small icon quiet"
      :aria-label="turn.label"
      :title="turn.label"
      :disabled="turn.to === offset"
      @click="turnTo(turn.to)"
    >
      <component :is="turn.icon" />
    </button>
  </nav>
</template>

<style scoped>
.none {
  padding: var(--space-4);
}
tbody tr {
  scroll-margin-top: 28px;
  outline-offset: -2px;
  cursor: pointer;
}
tbody tr[aria-selected='false']:hover {
  background: var(--surface-sunken);
}
tr[aria-selected='true'] {
  box-shadow: inset 3px 0 var(--accent);
}
nav {
  padding: 2px var(--space-3);
  border-top: 1px solid var(--border);
}
</style>
