<script setup lang="ts">
import { Pencil } from '@lucide/vue'
import { computed } from 'vue'
import type { CcdChanges, CcdState } from '@shared/chips/tda9962/api'
import { DEFAULT_POLARITY } from '@shared/chips/tda9962/registers'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import { CCD_SIGNAL, SCENES } from '@shared/chips/tda9962/video'
import { capitalised } from '@shared/values/format'
import NumberField from '../../components/inputs/NumberField.vue'
import PanelCard from '../../components/PanelCard.vue'
import { attempt } from '../../components/toasts'
import ViewPage from '../../components/ViewPage.vue'
import WorkArea from '../../components/WorkArea.vue'
import { call } from '../../link/api'
import { useShell } from '../../shell/store'
import CcdRegisters from './CcdRegisters.vue'
import GainChart from './GainChart.vue'
import ImportedVideo from './ImportedVideo.vue'
import LevelsPanel from './LevelsPanel.vue'
import ModesPanel from './ModesPanel.vue'
import OfdoutChart from './OfdoutChart.vue'
import { useCcdStore } from './store'
import SweepPanel from './SweepPanel.vue'
import VideoCharts from './VideoCharts.vue'

const STARTING_VALUES: CcdChanges = {
  gainCode: 96,
  dacCode: 0,
  clampCode: 64,
  polarity: DEFAULT_POLARITY,
  range36Db: false,
}

const props = defineProps<{ state: CcdState; config: CcdConfig }>()

const shell = useShell()
const store = useCcdStore()
const chip = computed(() => (shell.simulated ? props.state.model : props.state))
const wired = computed(() => props.config.pins.OFDOUT !== undefined)

function writeUnknown(): void {
  const unknown = Object.entries(STARTING_VALUES).filter(
    ([name]) => props.state.settings[name as keyof CcdChanges] === null,
  )
  void attempt(() => call('ccd.set', Object.fromEntries(unknown)))
}
</script>

<template>
  <ViewPage title="CCD front end" :subtitle="`TDA9962 · ${config.pins.VSYNC ? 'VSYNC wired' : 'VSYNC tied to SEN'}`">
    <template v-if="state.registers.includes(null)" #actions>
      <span class="hint truncate">Nothing reads back, so a register is unknown until written.</span>
      <button class="primary" @click="writeUnknown"><Pencil /> Write starting values</button>
    </template>
    <WorkArea>
      <div class="charts">
        <VideoCharts :settings="chip.settings" />
        <GainChart :gain-code="chip.settings.gainCode" />
        <OfdoutChart :dac-code="state.settings.dacCode" :wired />
        <PanelCard title="Registers" :source="shell.sourceOf('commanded')" flush>
          <CcdRegisters :registers="chip.registers" :pending="shell.simulated ? state.model.pending : undefined" />
        </PanelCard>
        <SweepPanel class="sweep" :sweep="state.sweep" :swept-at="state.sweptAt" :wired />
      </div>

      <template #controls>
        <ImportedVideo :class="{ last: !store.captured }" />
        <LevelsPanel :settings="state.settings" />
        <PanelCard title="Test scene">
          <template #actions>
            <select v-model="store.scene" aria-label="Scene">
              <option v-for="(_, scene) in SCENES" :key="scene" :value="scene">{{ capitalised(scene) }}</option>
            </select>
          </template>
          <NumberField
            v-model="store.peakMv"
            label="CCD signal at its brightest"
            :range="CCD_SIGNAL"
            :slider-step="5"
          />
        </PanelCard>
        <ModesPanel :settings="state.settings" :pins="config.pins" />
      </template>
    </WorkArea>
  </ViewPage>
</template>

<style scoped>
.charts {
  display: grid;
  flex: 1;
  grid-template: repeat(2, minmax(180px, 1fr)) auto / 1fr 1fr;
  gap: var(--space-3);
}
.last {
  order: 1;
}
.sweep {
  min-height: 24vh;
}
@container (max-width: 560px) {
  .charts {
    grid-template: none / 1fr;
    grid-auto-rows: minmax(200px, auto);
  }
}
</style>
