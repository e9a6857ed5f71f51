<script setup lang="ts">
import { computed } from 'vue'
import {
  CLAMP_CODE,
  DAC_CODE,
  dacVolts,
  GAIN_CODE,
  GAIN_DB,
  gainCodeFor,
  gainDb,
  GUARANTEED_GAIN_CODE,
} from '@shared/chips/tda9962/facts'
import type { CcdSettings } from '@shared/chips/tda9962/registers'
import { significant } from '@shared/values/format'
import { useCommanded } from '../../components/inputs/commanded'
import NumberField from '../../components/inputs/NumberField.vue'
import SegmentedControl from '../../components/inputs/SegmentedControl.vue'
import PanelCard from '../../components/PanelCard.vue'
import { call } from '../../link/api'

const RANGES = [
  { value: false, label: '24 dB' },
  { value: true, label: '36 dB' },
]

const props = defineProps<{ settings: CcdSettings }>()

const [gainCode, clampCode, dacCode] = (['gainCode', 'clampCode', 'dacCode'] as const).map((name) =>
  useCommanded<number | null, number>(
    () => props.settings[name],
    (code) => call('ccd.set', { [name]: code }),
  ),
)
const range36Db = useCommanded<boolean | null, boolean>(
  () => props.settings.range36Db,
  (range36Db) => call('ccd.set', { range36Db }),
)

const decibels = (code: number): number => significant(gainDb(code), 3)
const maxGainCode = computed(() => (range36Db.value ? GAIN_CODE.max : GUARANTEED_GAIN_CODE))
const inRangeNamed = (name: string): string => (range36Db.value ? name : `${name}, in the 24 dB range,`)
</script>

<template>
  <PanelCard title="Levels" source="commanded" class="levels">
    <NumberField
      v-model="gainCode"
      label="Gain code"
      :range="{ ...GAIN_CODE, name: inRangeNamed(GAIN_CODE.name), max: maxGainCode }"
      :slider-step="1"
    />
    <div class="row end">
      <SegmentedControl v-model="range36Db" label="Gain range" :options="RANGES" />
      <NumberField
        class="grow"
        label="Gain"
        :model-value="gainCode === null ? null : decibels(gainCode)"
        :range="{ ...GAIN_DB, name: inRangeNamed(GAIN_DB.name), max: decibels(maxGainCode) }"
        @update:model-value="gainCode = Math.min(maxGainCode, gainCodeFor($event))"
      />
    </div>
    <p v-if="(gainCode ?? 0) > GUARANTEED_GAIN_CODE" class="hint beyond">
      Above code {{ GUARANTEED_GAIN_CODE }}, noise and clamping are not guaranteed.
    </p>
    <NumberField v-model="clampCode" label="Clamp code" :range="CLAMP_CODE" :slider-step="1" />
    <NumberField
      v-model="dacCode"
      label="DAC code"
      :range="DAC_CODE"
      :slider-step="1"
      :detail="dacCode === null ? undefined : `${dacVolts(dacCode).toFixed(3)} V`"
    />
  </PanelCard>
</template>

<style scoped>
.levels > :deep(.stack) {
  gap: var(--space-2);
}
.beyond {
  color: var(--warn);
}
</style>
