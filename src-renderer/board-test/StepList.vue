<!-- A run's steps with their values against their limits, then the titles of those still to come. -->
<script setup lang="ts">
import { Activity, ChevronRight, Circle } from '@lucide/vue'
import { useTemplateRef, watch } from 'vue'
import type { StepResult } from '@shared/board-test/run'
import { formatBounds, formatReading } from '@shared/board-test/run-format'
import VerdictBadge from '../components/VerdictBadge.vue'
import { VERDICT_LOOKS } from '../components/verdicts'
import { runLink } from '../history/links'

/** A step that passed with more values than this starts folded. */
const MOST_UNFOLDED = 2

const props = defineProps<{
  steps: StepResult[]
  runId?: number
  allStations?: boolean
  upcoming?: string[]
  running?: boolean
}>()

const list = useTemplateRef('list')
const outcomeOf = ({ outcome, measurements }: StepResult): StepResult['outcome'] | 'marginal' =>
  outcome === 'pass' && measurements.some((each) => each.outcome === 'marginal') ? 'marginal' : outcome
const startsOpen = (step: StepResult): boolean =>
  outcomeOf(step) === 'pass' ? step.measurements.length <= MOST_UNFOLDED || step.attempts > 1 : step.attempts > 0

watch(
  () => [props.steps.length, props.running],
  () => list.value?.querySelector(props.running ? '.upcoming' : '.fail, .error')?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
)
</script>

<template>
  <ol ref="list" class="plain-list breaks" aria-label="Steps">
    <li v-for="(step, index) in steps" :key="`${runId} ${index}`" :class="step.outcome">
      <details :open="startsOpen(step)">
        <summary class="row head">
          <ChevronRight class="fold muted" />
          <span class="grow">{{ step.title }}</span>
          <span v-if="step.attempts === 0 && step.outcome === 'incomplete'" class="tag">not run</span>
          <VerdictBadge v-else :verdict="outcomeOf(step)" />
        </summary>
        <div class="body">
          <table v-if="step.measurements.length">
            <thead class="visually-hidden">
              <tr>
                <th>Measurement</th>
                <th>Value</th>
                <th>Limits</th>
              </tr>
            </thead>
            <tbody>
              <tr v-for="(each, row) in step.measurements" :key="row" :class="`is-${each.outcome}`">
                <th scope="row">{{ each.name }}</th>
                <td class="number">
                  <component
                    :is="VERDICT_LOOKS[each.outcome].icon"
                    v-if="each.outcome !== 'pass'"
                    role="img"
                    aria-hidden="false"
                    :aria-label="each.outcome"
                    :stroke-width="3"
                  />
                  {{ formatReading(each) }}
                </td>
                <td class="number muted">
                  {{
                    each.source === 'observed'
                      ? each.by
                        ? 'seen by camera'
                        : 'observed'
                      : formatBounds(each.limit, each.unit)
                  }}
                </td>
              </tr>
            </tbody>
          </table>
          <p v-for="note in step.notes" :key="note" class="hint">{{ note }}</p>
          <a
            v-if="step.hasTrace && runId"
            class="row tight trace"
            :href="`${runLink({ id: runId, allStations }, 'signals')}&step=${index}`"
            ><Activity />Show the trace</a
          >
        </div>
      </details>
    </li>
    <li
      v-for="(title, index) in upcoming"
      :key="index"
      class="row head upcoming"
      :class="{ muted: !running || index > 0 }"
    >
      <Circle class="fold muted" />
      <span class="grow">{{ title }}</span>
      <VerdictBadge v-if="running && index === 0" verdict="running" />
    </li>
  </ol>
</template>

<style scoped>
li {
  border-top: 1px solid var(--border);
}
.head {
  min-height: 34px;
  padding: var(--space-1) var(--space-3);
  outline-offset: -2px;
}
.upcoming .fold {
  padding: 3px;
}
.body {
  display: grid;
  gap: var(--space-1);
  padding: 0 var(--space-3) var(--space-2) 36px;
  font-size: var(--text-sm);
}
tbody tr {
  border: 0;
}
th,
td {
  padding: 1px 0;
  font-weight: 400;
}
th {
  width: 35%;
}
td {
  white-space: nowrap;
}
td:last-child {
  width: 36%;
}
.is-fail :is(th, td:first-of-type) {
  color: var(--fail);
  font-weight: 600;
}
.is-marginal :is(th, td:first-of-type) {
  color: var(--warn);
  font-weight: 600;
}
td .lucide {
  width: 12px;
  height: 12px;
  vertical-align: -2px;
}
.trace {
  justify-self: start;
}
</style>
