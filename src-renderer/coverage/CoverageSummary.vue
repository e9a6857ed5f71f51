<!-- The three counts, and what each remedy would add. -->
<script setup lang="ts">
import { computed } from 'vue'
import {
  FAULT_OUTCOMES,
  missesByRemedy,
  OUTCOME_WORDS,
  outcomeCounts,
  type CoverageReport,
} from '@shared/coverage/report'
import { capitalised } from '@shared/values/format'
import ReadoutStrip from '../components/ReadoutStrip.vue'
import OutcomeMark from './OutcomeMark.vue'

const { report } = defineProps<{ report: CoverageReport; chosen?: string }>()
defineEmits<{ choose: [remedy: string] }>()

const counts = computed(() => outcomeCounts(report))
const remedies = computed(() => missesByRemedy(report))
</script>

<template>
  <ReadoutStrip class="coverage-summary">
    <div v-for="outcome in FAULT_OUTCOMES" :key="outcome" role="group" :aria-label="OUTCOME_WORDS[outcome].title">
      <h3 class="row"><OutcomeMark :mark="outcome" />{{ OUTCOME_WORDS[outcome].title }}</h3>
      <p class="tabular">
        <span class="figure">{{ counts[outcome] }}</span> <span class="muted">of {{ report.total }}</span>
      </p>
      <p class="hint">{{ capitalised(OUTCOME_WORDS[outcome].meaning) }}</p>
    </div>
    <div v-if="remedies.length" class="remedies scrolls" role="group" aria-label="Remedies">
      <h3>What would catch the missed</h3>
      <button
        v-for="{ remedy, faults } in remedies"
        :key="remedy"
        type="button"
        class="quiet"
        :aria-pressed="remedy === chosen"
        @click="$emit('choose', remedy)"
      >
        <strong class="fixed tabular">+{{ faults.length }}</strong> <span>{{ capitalised(remedy) }}</span>
      </button>
    </div>
  </ReadoutStrip>
</template>

<style scoped>
.coverage-summary {
  max-height: 136px;
}
.figure {
  font-size: 28px;
  font-weight: 650;
  line-height: 38px;
}
.coverage-summary > .remedies {
  flex: 2.6;
  padding-bottom: var(--space-1);
}
.remedies button {
  display: flex;
  justify-content: start;
  width: 100%;
  height: auto;
  padding: 0 var(--space-1);
  font-size: var(--text-sm);
  font-weight: 400;
  line-height: 18px;
  text-align: left;
  white-space: normal;
}
.remedies button[aria-pressed='true'] {
  background: var(--accent-soft);
  box-shadow: none;
}
.remedies strong {
  width: 40px;
  text-align: right;
}
</style>
