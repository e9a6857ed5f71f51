<!-- Shows a chip's view with its `state` and `config`, or says why there is none to show. -->
<script setup lang="ts">
import { CircuitBoard, Unplug, Zap, ZapOff } from '@lucide/vue'
import { computed } from 'vue'
import type { ChipKey } from '@shared/chips'
import EmptyState from '../components/EmptyState.vue'
import ViewPage from '../components/ViewPage.vue'
import { useTopics } from '../link/topics'
import { useShell } from '../shell/store'
import { VIEWS } from '../shell/views'
import { connectHardware, connectSimulation, switchBoardOn } from './connection'

const props = defineProps<{ chip: ChipKey }>()

const topics = useTopics()
const shell = useShell()
const view = computed(() => VIEWS[props.chip])
const config = computed(() => topics.board[props.chip])
const connection = computed(() => topics.bench.connection)
const isUnpowered = computed(() => !!topics.supply.inUse && topics.supply.inUse.status !== 'on')
/** Nothing that a view has gathered may outlive its board or its adapter. */
const identity = computed(() => JSON.stringify([config.value, connection.value.target]))
</script>

<template>
  <component
    :is="view.component"
    v-if="config && topics[chip] && !isUnpowered"
    :key="identity"
    :state="topics[chip]"
    :config
  />
  <ViewPage v-else :title="view.title" :subtitle="view.chip">
    <EmptyState v-if="!config" :icon="CircuitBoard" :title="`This board has no ${view.chip}`">
      Add one to “{{ topics.board.name }}” in Setup, or open another board there.
      <template #actions><a class="button primary" href="#/setup?part=board">Open Setup</a></template>
    </EmptyState>
    <EmptyState v-else-if="topics.supply.inUse?.status === 'off'" :icon="ZapOff" title="The board has no power">
      No pin is driven, so a board can be put in or taken out now.
      <template #actions>
        <button class="primary" :disabled="!!topics.bench.busy" @click="switchBoardOn">
          Switch on at {{ topics.board.power?.volts }} V, up to {{ topics.board.power?.limitMa }} mA
        </button>
      </template>
    </EmptyState>
    <EmptyState v-else-if="topics.supply.inUse?.status === 'starting'" :icon="Zap" title="Switching on">
      Waiting for the rail to stand.
    </EmptyState>
    <EmptyState v-else-if="isUnpowered" :icon="Zap" title="The supply may be on">
      Check its cable, then press Esc to switch it off from here.
    </EmptyState>
    <EmptyState v-else-if="connection.status === 'connecting' && !shell.linkLost" :icon="Unplug" title="Connecting">
      Waiting for the adapter to answer.
    </EmptyState>
    <EmptyState v-else :icon="Unplug" title="Not connected">
      {{ (!shell.linkLost && connection.detail) || 'Connect an adapter, or work on the simulated board.' }}
      <template #actions>
        <button v-if="topics.setup.lastHardware && !shell.linkLost" class="primary" @click="connectHardware">
          Connect to {{ topics.setup.lastHardware.port }}
        </button>
        <a class="button" href="#/setup">Open Setup</a>
        <button @click="connectSimulation">Use the simulated board</button>
      </template>
    </EmptyState>
  </ViewPage>
</template>
