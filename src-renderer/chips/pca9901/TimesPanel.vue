<!-- What was timed at LEDOUT, and where it differs from what was trained. -->
<script setup lang="ts">
import { computed } from 'vue'
import type { BlinkState } from '@shared/chips/pca9901/api'
import { plural } from '@shared/values/format'
import NoticeBar from '../../components/NoticeBar.vue'
import PanelCard from '../../components/PanelCard.vue'
import { useShell } from '../../shell/store'
import { playedTimes } from './played'

const CAPTIONS = {
  training: 'The training pulses. Once or Run shows what the chip stored.',
  once: 'As played in a single run.',
  run: 'As played in the first pass of the run.',
}

const props = defineProps<{ state: BlinkState; wired: boolean }>()

const shell = useShell()
const flashes = computed(() => playedTimes(props.state.measured ?? [], props.state.elements))
const trouble = computed(() => {
  const [seen, trained] = [flashes.value.length, props.state.elements?.length]
  if (seen === 0) return 'No flash reached LEDOUT.'
  if (trained && seen !== trained) return `LEDOUT showed ${seen} of ${plural(trained, 'trained element')}.`
  return flashes.value.flat().some(({ trainedMs }) => trainedMs) ? 'The marked times are not the trained ones.' : null
})
</script>

<template>
  <PanelCard
    title="Times at LEDOUT"
    :source="state.timed ? shell.sourceOf('measured') : undefined"
    :at="state.timed?.at"
  >
    <p v-if="!wired" class="hint">This board does not wire LEDOUT to the adapter.</p>
    <p v-else-if="!state.timed" class="hint">Train and Once time each flash. So does Run, if the sequence is short.</p>
    <template v-else>
      <NoticeBar v-if="trouble" tone="fail">{{ trouble }}</NoticeBar>
      <table v-if="flashes.length">
        <caption class="hint">
          {{
            CAPTIONS[state.timed.during]
          }}
        </caption>
        <thead>
          <tr>
            <th>Flash</th>
            <th class="number">ON, ms</th>
            <th class="number">OFF, ms</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(times, index) in flashes" :key="index">
            <td>{{ index + 1 }}</td>
            <td v-for="({ ms, trainedMs }, column) in times" :key="column" class="number">
              <strong v-if="trainedMs" class="wrong">{{ ms?.toFixed(2) }}, not {{ trainedMs }}</strong>
              <template v-else>{{ ms?.toFixed(2) ?? '–' }}</template>
            </td>
          </tr>
        </tbody>
      </table>
    </template>
  </PanelCard>
</template>

<style scoped>
caption {
  caption-side: bottom;
  padding-top: var(--space-1);
  text-align: left;
}
th,
td {
  padding: 3px var(--space-1);
}
.wrong {
  color: var(--fail);
  white-space: nowrap;
}
</style>
