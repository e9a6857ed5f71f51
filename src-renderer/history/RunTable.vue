<!-- One tab stop; the arrow keys move through the runs and open each. -->
<script setup lang="ts">
import { computed, onMounted, useTemplateRef, watch } from 'vue'
import { leftOut, untestedChips } from '@shared/board-test/caveats'
import { localTime } from '@shared/board-test/run-format'
import type { RunSummary } from '@shared/history/api'
import { clamp } from '../components/inputs/grid-keys'
import VerdictBadge from '../components/VerdictBadge.vue'
import { runLink } from './links'
import SimulatedTag from './SimulatedTag.vue'

const MOVES: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
}

const props = defineProps<{ runs: RunSummary[]; openId: number | null; allStations: boolean }>()
const emit = defineEmits<{ open: [id: number] }>()

const body = useTemplateRef('body')
const openIndex = computed(() => props.runs.findIndex(({ id }) => id === props.openId))
const current = computed(() => Math.max(0, openIndex.value))

function focus(index = current.value): void {
  body.value?.rows[index].querySelector('a')?.focus()
  emit('open', props.runs[index].id)
}

function move(event: KeyboardEvent, index: number): void {
  if (!Object.hasOwn(MOVES, event.key)) return
  event.preventDefault()
  focus(clamp(index + MOVES[event.key], 0, props.runs.length - 1))
}

function remarks(run: RunSummary): string {
  const notTested = run.verdict === 'pass' && leftOut(run) && `Not tested: ${untestedChips(run).join(', ')}`
  return [props.allStations && run.station, run.attempt > 1 && `Attempt ${run.attempt}`, ...run.failedSteps, notTested]
    .filter(Boolean)
    .join(' · ')
}

function reveal(): void {
  body.value?.querySelector('.selected')?.scrollIntoView({ block: 'nearest' })
}

onMounted(reveal)
watch(() => props.openId, reveal, { flush: 'post' })
defineExpose({ focus })
</script>

<template>
  <div class="run-table">
    <table>
      <thead class="sticky">
        <tr>
          <th>Serial</th>
          <th class="verdict">Verdict</th>
          <th class="started">Started</th>
        </tr>
      </thead>
      <tbody ref="body">
        <tr
          v-for="(run, index) in runs"
          :key="run.id"
          :class="{ selected: run.id === openId }"
          @click="focus(index)"
          @keydown="move($event, index)"
        >
          <th scope="row">
            <div class="row">
              <a
                class="truncate"
                :href="runLink({ id: run.id, allStations })"
                :title="run.serial"
                :tabindex="index === current ? 0 : -1"
                :aria-current="run.id === openId"
                >{{ run.serial }}</a><SimulatedTag v-if="run.simulated" />
            </div>
            <p class="hint truncate" :class="{ partial: run.verdict === 'pass' && leftOut(run) }" :title="remarks(run)">
              {{ remarks(run) }}
            </p>
          </th>
          <td><VerdictBadge :verdict="run.verdict ?? 'running'" /></td>
          <td class="hint">{{ localTime(run.startedAt) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.run-table {
  overflow: auto;
  border-radius: inherit;
  scroll-padding-top: 32px;
}
table {
  table-layout: fixed;
}
.verdict {
  width: 122px;
}
.partial {
  color: var(--warn);
  font-weight: 600;
}
.started {
  width: 96px;
}
td {
  padding-inline: 0 var(--space-2);
}
thead th + th {
  padding-left: 0;
}
tbody :is(th, td) {
  padding-block: 3px;
}
tbody tr {
  height: 49px;
  cursor: pointer;
}
tbody tr:not(.selected):hover {
  background: var(--surface-sunken);
}
.selected th {
  box-shadow: inset 3px 0 var(--accent);
}
a {
  color: inherit;
  font-weight: 600;
  text-decoration: none;
}
</style>
