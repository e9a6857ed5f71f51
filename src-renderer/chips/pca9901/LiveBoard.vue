<!-- The LED as it lights now, beside its two pins over time. -->
<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import type { BlinkHistory, BlinkState } from '@shared/chips/pca9901/api'
import SegmentedControl from '../../components/inputs/SegmentedControl.vue'
import PanelCard from '../../components/PanelCard.vue'
import { usePoll } from '../../components/poll'
import ProvenanceTag from '../../components/ProvenanceTag.vue'
import { call } from '../../link/api'
import { useTopics } from '../../link/topics'
import { useShell } from '../../shell/store'
import { highShare, recentLevels } from './history'
import PinChart from './PinChart.vue'
import { useBlinkStore } from './store'

const POLL_MS = 80
/** Longer than a poll, so that even a 1 ms flash is seen; a whole number of dimming periods. */
const PERSISTENCE_MS = 100
/** The eye's response to a duty cycle. */
const GAMMA = 2.2
const WINDOWS = [
  { value: 100, label: '100 ms' },
  { value: 1000, label: '1 s' },
  { value: 5000, label: '5 s' },
  { value: 20_000, label: '20 s' },
]

const props = defineProps<{ state: BlinkState }>()

const topics = useTopics()
const shell = useShell()
const store = useBlinkStore()
const history = shallowRef<BlinkHistory>({ nowMs: 0, ctrl: [], ledout: [] })

let drawn = ''

usePoll(async () => {
  const latest = await call('blink.history').catch(() => history.value)
  const lastChanges = [latest.ctrl.at(-1), latest.ledout.at(-1)]
  // Flat lines look the same from one poll to the next, and are not drawn again.
  const moving = lastChanges.some((change) => change && change[0] > latest.nowMs - store.windowMs)
  const look = JSON.stringify([lastChanges, moving && latest.nowMs])
  if (look !== drawn) history.value = latest
  drawn = look
}, POLL_MS)

/** A real chip may hold a sequence that was not trained from here. */
const known = computed(() => {
  const { elements, mode } = props.state
  return shell.simulated || elements !== null || mode === 'training'
})
const brightness = computed(() => {
  const { lit, mode } = props.state.model
  // LEDOUT still swings when the LED is open.
  if (topics.bench.faults.includes('blink-open')) return 0
  const levels = recentLevels(history.value.ledout, history.value.nowMs, PERSISTENCE_MS)
  if (mode === 'bypass') return highShare(levels) ** (1 / GAMMA)
  // A flash that both began and ended in this time may have fallen between two states.
  return Number(lit || levels.slice(1, -2).some(([, level]) => level === 1))
})
</script>

<template>
  <div class="live-board">
    <div class="pcb stack">
      <span class="led fixed" :class="{ lit: known && brightness > 0 }" :style="{ '--brightness': brightness }" />
      <span class="ic fixed" aria-hidden="true">PCA9901</span>
      <p>LED {{ known ? (brightness > 0 ? 'lit' : 'dark') : 'unknown' }}</p>
      <ProvenanceTag :source="shell.sourceOf('modelled')" />
    </div>
    <PanelCard title="Pins" :source="shell.sourceOf('modelled')">
      <template #actions>
        <SegmentedControl v-model="store.windowMs" label="Time shown" :options="WINDOWS" />
      </template>
      <PinChart :history :window-ms="store.windowMs" :ledout-known="known" />
    </PanelCard>
  </div>
</template>

<style scoped>
.live-board {
  display: grid;
  flex: 1 0 190px;
  grid-template-columns: minmax(150px, 26%) 1fr;
  gap: var(--space-3);
}
.pcb {
  align-items: center;
  justify-content: center;
  gap: 6px;
  overflow: hidden;
}
.led {
  width: min(50%, 14vh);
  aspect-ratio: 1;
}
.ic {
  --legs: 4;
  width: 62px;
  height: 30px;
  margin: 6px 0;
  font-size: 10px;
}
</style>
