<!-- One driver's glass and controls. -->
<script setup lang="ts">
import { Square } from '@lucide/vue'
import { computed, useTemplateRef, watch } from 'vue'
import type { LcdState } from '@shared/chips/pcf21xxc/api'
import { frameRateHz, LCD_PARTS, WALK_STEP } from '@shared/chips/pcf21xxc/facts'
import {
  BLANK,
  glassOf,
  glassSegments,
  isOn,
  patternOf,
  segmentAddress,
  withSegment,
  type LcdPattern,
} from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import { hex } from '@shared/values/format'
import { useAction } from '../../components/action'
import { useCommanded } from '../../components/inputs/commanded'
import FormField from '../../components/inputs/FormField.vue'
import NumberField from '../../components/inputs/NumberField.vue'
import { hasRefusedField } from '../../components/inputs/refused'
import PanelCard from '../../components/PanelCard.vue'
import ProvenanceTag from '../../components/ProvenanceTag.vue'
import { attempt } from '../../components/toasts'
import WorkArea from '../../components/WorkArea.vue'
import { call } from '../../link/api'
import { useShell } from '../../shell/store'
import DriveWaveform from './DriveWaveform.vue'
import FrameRatePanel from './FrameRatePanel.vue'
import LcdGlass from './LcdGlass.vue'
import { useLcdStore } from './store'

const props = defineProps<{ state: LcdState; config: LcdConfig; driver: number }>()

const shell = useShell()
const store = useLcdStore()
const pattern = useCommanded<LcdPattern | null, LcdPattern>(
  () => props.state.patterns[props.driver],
  (pattern) => call('lcd.segments', { driver: props.driver, pattern }),
)
const walkPanel = useTemplateRef('walkPanel')
const showing = useAction()

const part = computed(() => props.config.drivers[props.driver].part)
const glass = computed(() => glassOf(props.config, props.driver))
const segments = computed(() => glassSegments(glass.value))
const shown = computed(() => {
  const commanded = props.state.patterns[props.driver]
  return shell.simulated ? props.state.model.drivers[props.driver] : { latches: commanded, visible: commanded }
})
const walked = computed(() => (props.state.walking?.driver === props.driver ? props.state.walking.segment : undefined))
const chosen = computed(
  () => segments.value.find(({ id }) => id === (walked.value ?? store.segment)) ?? segments.value[0],
)

function toggle(id: string): void {
  const before = pattern.value ?? BLANK
  store.segment = id
  pattern.value = withSegment(before, segmentAddress(id), !isOn(before, segmentAddress(id)))
}

function walk(): void {
  if (hasRefusedField(walkPanel.value)) return
  void attempt(() => call('lcd.walk', { driver: props.driver, stepMs: store.stepMs }))
}

watch(walked, (id) => (store.segment = id ?? store.segment))
watch(
  () => store.stepMs,
  () => walked.value && walk(),
  { flush: 'post' },
)
</script>

<template>
  <WorkArea>
    <div class="pcb row">
      <LcdGlass
        :glass
        :part
        :pattern="shown.visible"
        :latched="pattern"
        :selected="chosen.id"
        mode="draw"
        @pick="toggle"
        @move="store.segment = $event"
      />
    </div>
    <div class="row fixed hint caption">
      <ProvenanceTag :source="shell.sourceOf('commanded')" />
      <p class="grow truncate">Click a segment to switch it.</p>
      <p v-for="plane in (['bp1', 'bp2'] as const).slice(0, LCD_PARTS[part].backplanes)" :key="plane">
        {{ plane.toUpperCase() }}
        <code>{{ shown.latches ? hex(shown.latches[plane], LCD_PARTS[part].outputs / 4) : 'unknown' }}</code>
      </p>
    </div>
    <PanelCard title="Drive waveform" source="modelled" class="waveform">
      <template #actions>
        <select
          aria-label="Segment"
          :value="chosen.id"
          @change="store.segment = ($event.target as HTMLSelectElement).value"
        >
          <option v-for="{ id, name } in segments" :key="id" :value="id">{{ id }}: {{ name }}</option>
        </select>
      </template>
      <DriveWaveform
        :part
        :segment="chosen"
        :pattern="shown.latches"
        :supply-volts="config.supplyVolts"
        :frame-hz="frameRateHz(config).typical"
      />
    </PanelCard>

    <template #controls>
      <PanelCard title="Display">
        <form @submit.prevent="showing.run(() => call('lcd.show', { driver, text: store.text }))">
          <FormField label="Text" :error="showing.error" :hint="`Up to ${glass.digits.length} digits, right-aligned`">
            <span class="row">
              <input
                v-model="store.text"
                class="grow"
                aria-label="Text"
                spellcheck="false"
                :aria-invalid="Boolean(showing.error)"
                @input="showing.error = ''"
              />
              <button class="primary">Show</button>
            </span>
          </FormField>
        </form>
        <div class="columns">
          <button @click="pattern = patternOf(segments)">All on</button>
          <button @click="pattern = BLANK">Clear</button>
        </div>
      </PanelCard>
      <PanelCard ref="walkPanel" title="Segment walk">
        <NumberField v-model="store.stepMs" label="Time for each segment" :range="WALK_STEP" />
        <div class="columns">
          <button :aria-pressed="walked !== undefined" @click="walk">Walk</button>
          <button :disabled="!state.walking" @click="attempt(() => call('lcd.stop'))"><Square /> Stop</button>
        </div>
      </PanelCard>
      <FrameRatePanel :config :frame-hz="state.frameHz" :measured-at="state.measuredAt" />
    </template>
  </WorkArea>
</template>

<style scoped>
.pcb {
  flex: 1 0 auto;
  padding: 28px 36px 4px;
}
.caption {
  gap: var(--space-3);
  margin: -4px 0;
}
.waveform {
  flex: 1 0 250px;
  max-height: 400px;
}
</style>
