<script setup lang="ts">
import { PencilRuler, X } from '@lucide/vue'
import { computed, defineAsyncComponent } from 'vue'
import type { LcdState } from '@shared/chips/pcf21xxc/api'
import { enableSignal, lcdChipName } from '@shared/chips/pcf21xxc/facts'
import { BLANK, glassOf } from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import SegmentedControl from '../../components/inputs/SegmentedControl.vue'
import { attempt } from '../../components/toasts'
import ViewPage from '../../components/ViewPage.vue'
import { pendingOf } from '../../drafts/pending'
import { call } from '../../link/api'
import LcdDriver from './LcdDriver.vue'
import { useLcdStore } from './store'

const props = defineProps<{ state: LcdState; config: LcdConfig }>()

const GlassEditor = defineAsyncComponent(() => import('./editor/GlassEditor.vue'))

const store = useLcdStore()
const driver = computed(() => Math.min(store.driver, props.config.drivers.length - 1))
const drivers = computed(() =>
  props.config.drivers.map((_, value) => ({ value, label: `#${value} ${enableSignal(value)}` })),
)

function chooseDriver(chosen: number): void {
  store.driver = chosen
  store.editing &&= 'starting'
}

function closeEditor(): void {
  store.editing = null
  void attempt(() => call('lcd.segments', { driver: driver.value, pattern: BLANK }))
}
</script>

<template>
  <ViewPage
    title="LCD"
    :subtitle="`${lcdChipName(config, driver)} · ${store.editing ? 'Glass editor' : glassOf(config, driver).name}`"
  >
    <template #actions>
      <span v-if="!store.editing && pendingOf().some(({ view }) => view === 'lcd')" class="tag tone-warn">
        A glass map is unfinished
      </span>
      <SegmentedControl
        v-if="drivers.length > 1"
        label="Driver"
        :model-value="driver"
        :options="drivers"
        @update:model-value="chooseDriver"
      />
      <button v-if="store.editing" title="Your answers are kept" @click="closeEditor"><X />Close the editor</button>
      <button v-else @click="store.editing = 'starting'"><PencilRuler />Map the glass</button>
    </template>
    <GlassEditor v-if="store.editing" :key="`editor ${driver}`" :state :config :driver />
    <LcdDriver v-else :key="driver" :state :config :driver />
  </ViewPage>
</template>
