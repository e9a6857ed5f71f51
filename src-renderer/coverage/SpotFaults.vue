<!-- The faults of a pin, a part or a remedy, the worst first. -->
<script setup lang="ts">
import { computed } from 'vue'
import type { Verdict } from '@shared/board-test/run'
import { FAULT_OUTCOMES } from '@shared/coverage/report'
import { plural } from '@shared/values/format'
import OutcomeMark from './OutcomeMark.vue'
import { markTitle, type JudgedFault, type Spot } from './sheets'

const MOST_LISTED = 100
const MOST_ALIKE = 2

const { spot } = defineProps<{ spot: Spot }>()

const rank = ({ outcome }: JudgedFault): number => FAULT_OUTCOMES.indexOf(outcome)
const listed = computed(() => [...spot.faults].sort((a, b) => rank(b) - rank(a)).slice(0, MOST_LISTED))

function endingOf(verdict: Verdict): string {
  if (verdict === 'fail') return 'The board fails without this fault too.'
  return verdict === 'pass' ? 'The board can pass.' : `The run can end as ${verdict}.`
}

function alikeOf({ name, alike = [] }: JudgedFault): string {
  const others = alike.filter((each) => each !== name)
  return others.length > MOST_ALIKE ? plural(others.length, 'other fault') : others.join(' and ')
}
</script>

<template>
  <section class="spot-faults scrolls breaks" aria-label="Chosen faults" tabindex="0">
    <h3 class="title" aria-live="polite">{{ spot.title }}</h3>
    <p v-if="!listed.length" class="muted">Nothing to test: nothing is connected to this pin.</p>
    <ul v-else class="plain-list">
      <li v-for="fault in listed" :key="fault.name">
        <OutcomeMark :mark="fault.outcome" />
        <div>
          <p>{{ fault.title }}</p>
          <p class="hint">
            <code>{{ fault.name }}</code> · <span class="outcome">{{ markTitle(fault.outcome).toLowerCase() }}</span>
          </p>
          <p v-if="fault.miss" class="remedy">
            {{ endingOf(fault.miss.verdict) }}
            To catch it: <strong>{{ fault.miss.remedy }}</strong>.
          </p>
          <p v-else-if="fault.alike" class="hint">Same findings as {{ alikeOf(fault) }}.</p>
        </div>
      </li>
    </ul>
    <p v-if="spot.faults.length > listed.length" class="hint">
      And {{ spot.faults.length - listed.length }} more. <code>pinbench coverage --json</code> names them all.
    </p>
  </section>
</template>

<style scoped>
.spot-faults {
  padding: var(--space-3);
  outline-offset: -2px;
}
h3 {
  margin-bottom: var(--space-2);
}
li {
  display: flex;
  gap: var(--space-2);
  padding: 6px 0;
  border-top: 1px solid var(--border);
}
li > svg {
  margin-top: 2px;
}
code {
  font-size: var(--text-xs);
}
.outcome {
  white-space: nowrap;
}
.remedy {
  font-size: var(--text-sm);
}
</style>
