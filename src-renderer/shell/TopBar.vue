<script setup lang="ts">
import { Bug, Cable, FlaskConical, LoaderCircle, Power, Unplug } from '@lucide/vue'
import { computed } from 'vue'
import { connectHardware, connectSimulation } from '../bench/connection'
import SegmentedControl from '../components/inputs/SegmentedControl.vue'
import { useTopics } from '../link/topics'
import SupplyBar from '../supply/SupplyBar.vue'
import { allOutputsOff, useShell } from './store'

const MODES = [
  { value: true, label: 'Simulation' },
  { value: false, label: 'Hardware' },
]
const LOOKS = {
  simulated: { icon: FlaskConical, tone: 'sim', word: 'Simulation' },
  connected: { icon: Cable, tone: 'pass', word: 'Connected' },
  connecting: { icon: LoaderCircle, tone: 'accent', word: 'Connecting' },
  disconnected: { icon: Unplug, tone: 'neutral', word: 'Not connected' },
  lost: { icon: Unplug, tone: 'fail', word: 'Link lost' },
}

const topics = useTopics()
const shell = useShell()

const status = computed(() => {
  if (shell.linkLost) return 'lost'
  return shell.simulated && shell.connected ? 'simulated' : topics.bench.connection.status
})
const detail = computed(() => {
  const { target, detail } = topics.bench.connection
  if (status.value === 'simulated') return 'no real pin is driven'
  return [shell.connected && detail, target.port].filter(Boolean).join(' on ')
})

function switchTo(simulated: boolean): void {
  if (simulated === shell.simulated && shell.connected) return
  void (simulated ? connectSimulation() : connectHardware())
}
</script>

<template>
  <header class="top-bar row" :class="[status, `tone-${LOOKS[status].tone}`]">
    <div class="row grow" role="status" aria-label="Connection">
      <strong class="status row">
        <component :is="LOOKS[status].icon" :class="{ spin: status === 'connecting' }" />
        {{ LOOKS[status].word }}
      </strong>
      <p class="truncate">
        <strong>{{ topics.board.name }}</strong> <span v-if="detail" class="muted"> · {{ detail }}</span>
      </p>
      <span v-if="topics.bench.busy" class="tag tone-accent" title="Esc stops it">
        <LoaderCircle class="spin" /> Pins held: {{ topics.bench.busy }}
      </span>
    </div>
    <SupplyBar v-if="topics.supply.inUse" :supply="topics.supply.inUse" />
    <button
      v-if="status === 'simulated'"
      title="Inject and clear faults (Ctrl+9)"
      aria-keyshortcuts="Control+9"
      :aria-expanded="shell.faultsOpen"
      @click="shell.faultsOpen = !shell.faultsOpen"
    >
      <Bug /> Faults
      <span class="count tag" :class="{ some: topics.bench.faults.length > 0 }">{{ topics.bench.faults.length }}</span>
    </button>
    <SegmentedControl
      label="Board to drive"
      :model-value="shell.simulated"
      :options="MODES"
      @update:model-value="switchTo"
    />
    <!-- It takes no focus: a field that lost it would send what was typed. -->
    <button class="danger" aria-keyshortcuts="Escape" @mousedown.prevent @click="allOutputsOff">
      <Power /> All outputs off <kbd aria-hidden="true">Esc</kbd>
    </button>
  </header>
</template>

<style scoped>
.top-bar {
  gap: var(--space-3);
  height: 52px;
  padding: 0 var(--space-4);
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.top-bar > .row {
  gap: var(--space-3);
}
.simulated,
.lost {
  background:
    repeating-linear-gradient(-45deg, var(--tone) 0 8px, transparent 0 16px) top / 100% 4px no-repeat,
    var(--tone-soft);
  border-bottom-color: var(--tone-edge);
}
.status {
  flex: none;
  gap: 6px;
  height: 26px;
  padding: 0 10px;
  border-radius: var(--radius-sm);
  background: var(--tone);
  color: var(--on-tone);
  font-size: var(--text-sm);
  font-weight: 700;
  letter-spacing: 0.05em;
  text-transform: uppercase;
}
.count {
  margin-right: -5px;
  background: var(--surface-sunken);
  color: var(--text-muted);
  line-height: 18px;
}
.count.some {
  background: var(--warn);
  color: var(--on-tone);
}
</style>
