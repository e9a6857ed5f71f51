<script setup lang="ts">
import { LoaderCircle, Plug, Unplug } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { HEADERS, type AdapterKind } from '@shared/board/headers'
import { CHIP_FACTS, CHIP_KEYS } from '@shared/chips'
import type { PortInfo } from '@shared/setup/api'
import { useBoard } from '../board/store'
import { CHIPS } from '../chips'
import { useAction } from '../components/action'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import { attempt } from '../components/toasts'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import SupplyPanel from '../supply/SupplyPanel.vue'
import FlashPanel from './FlashPanel.vue'
import PortPicker from './PortPicker.vue'
import VoltmeterPanel from './VoltmeterPanel.vue'

type Kind = Exclude<AdapterKind, 'sim'>

const timedChips = CHIP_KEYS.filter((key) => CHIPS[key].needsTiming).map((key) => CHIP_FACTS[key].family)
const SLOW = `Slow, and cannot time the ${timedChips.join(' or ')}.`
const KINDS: Record<Kind, { name: string; detail: string }> = {
  pinbench: { name: 'Pinbench firmware', detail: 'Uno, Nano or Pro Mini. Fast; drives every chip.' },
  firmata: { name: 'StandardFirmata', detail: `Uno or Nano. ${SLOW}` },
  numato: { name: 'Numato USB GPIO', detail: `Up to 32 pins. ${SLOW}` },
}

const topics = useTopics()
const board = useBoard().draft
const connection = computed(() => topics.bench.connection)
const onHardware = computed(() => connection.value.target.adapter !== 'sim')
const header = computed(() => HEADERS[topics.board.adapter.header])

const first = onHardware.value ? connection.value.target : topics.setup.lastHardware
const port = ref(first?.port ?? '')
const kind = ref((first?.adapter ?? header.value.adapters[0]) as Kind)
const connecting = useAction()

const isInUse = computed(() => {
  const { status, target } = connection.value
  return status === 'connected' && target.adapter === kind.value && target.port === port.value
})
const obstacle = computed(() => {
  if (board.changed) return 'Apply or discard the changes to the board first.'
  if (!header.value.adapters.includes(kind.value))
    return `The board is wired to another adapter (${header.value.title}). Change that under Board.`
  return port.value ? '' : 'Choose a port first.'
})

function suggestKind({ adapters }: PortInfo): void {
  if (adapters.length && !adapters.includes(kind.value)) kind.value = adapters[0]
}

async function connect(): Promise<void> {
  await connecting.run(() => call('bench.connect', { adapter: kind.value, port: port.value }))
  // Only a refusal that left the connection as it was is kept. The connection tells of the others, while they last.
  if (connecting.error === connection.value.detail) connecting.error = ''
}

// The adapter may have come back on another port.
watch(
  () => topics.setup.lastHardware?.port,
  (now, before) => now && port.value === before && (port.value = now),
)
</script>

<template>
  <PanelCard title="Adapter">
    <PortPicker v-model="port" @pick="suggestKind" />
    <fieldset>
      <legend class="hint">Kind of adapter</legend>
      <div class="choices">
        <label v-for="({ name, detail }, value) in KINDS" :key="value" class="choice row">
          <input v-model="kind" type="radio" name="kind" :value />
          <strong class="kind">{{ name }}</strong>
          <span class="grow muted">{{ detail }}</span>
        </label>
      </div>
    </fieldset>

    <div v-if="onHardware && connection.status === 'connecting'" class="row">
      <button type="button" @click="attempt(() => call('bench.disconnect'))">Cancel</button>
      <LoaderCircle class="spin" />
      <span role="status">Waiting for {{ connection.target.port }} to answer</span>
    </div>
    <div v-else-if="isInUse" class="row">
      <button type="button" @click="attempt(() => call('bench.disconnect'))"><Unplug /> Disconnect</button>
      <span class="hint">The outputs go off first.</span>
    </div>
    <div v-else class="row">
      <button
        type="button"
        class="primary"
        :disabled="obstacle !== '' || topics.setup.flashing !== null"
        @click="connect"
      >
        <Plug /> Connect
      </button>
      <span class="hint">{{ obstacle || `Drives the pins of "${topics.board.name}". Check the wiring first.` }}</span>
    </div>

    <NoticeBar v-if="connecting.error" tone="fail">{{ connecting.error }}</NoticeBar>
    <NoticeBar v-else-if="onHardware && connection.status === 'connected'" tone="pass">
      Connected to {{ connection.detail }} on {{ connection.target.port }}.
    </NoticeBar>
    <NoticeBar v-else-if="onHardware && connection.status === 'disconnected' && connection.detail" tone="fail">{{
      connection.detail
    }}</NoticeBar>
  </PanelCard>
  <SupplyPanel />
  <FlashPanel v-if="kind !== 'numato'" :port @flashed="kind = 'pinbench'" />
  <VoltmeterPanel v-if="kind === 'pinbench'" />
</template>

<style scoped>
.kind {
  flex: none;
  width: 140px;
}
:deep(.choices) {
  margin-top: 3px;
  border: 1px solid var(--border);
  border-radius: var(--radius-sm);
}
:deep(.choice) {
  padding: var(--space-2) var(--space-3);
  cursor: pointer;
}
:deep(.choice + .choice) {
  border-top: 1px solid var(--border);
}
:deep(.choice:has(:checked)) {
  background: var(--accent-soft);
}
</style>
