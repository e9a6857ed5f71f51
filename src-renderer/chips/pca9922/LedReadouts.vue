<script setup lang="ts">
import { computed } from 'vue'
import { dissipationWatts, maxDissipationWatts, outputCurrentMa } from '@shared/chips/pca9922/facts'
import { fittedLeds, litLeds, type LedPicture } from '@shared/chips/pca9922/matrix'
import { ledCurrentMa } from '@shared/chips/pca9922/outputs'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import { ROOM_CELSIUS } from '@shared/chips/tolerances'
import ReadoutStrip from '../../components/ReadoutStrip.vue'
import ValueReadout from '../../components/ValueReadout.vue'
import { useTopics } from '../../link/topics'
import { useShell } from '../../shell/store'

const props = defineProps<{ config: LedConfig; lit: LedPicture | null }>()

const shell = useShell()
const topics = useTopics()
const countsOf = (picture: LedPicture): number[] => picture.map((byte) => litLeds([byte]).length)
const fitted = computed(() => countsOf(fittedLeds(props.config)))
const counts = computed(() => (props.lit ? countsOf(props.lit) : undefined))
const total = computed(() => counts.value?.reduce((sum, count) => sum + count) ?? null)
const currentMa = computed(() => ledCurrentMa(props.config))
const setMa = computed(() => outputCurrentMa(props.config.rextOhms))
const celsius = computed(() => topics.board.ambientCelsius ?? ROOM_CELSIUS)

const milliwatts = (litOutputs: number): number => Math.round(1000 * dissipationWatts(props.config, litOutputs))
</script>

<template>
  <ReadoutStrip>
    <ValueReadout
      label="LEDs lit"
      :value="total"
      :unit="`of ${fitted.reduce((sum, count) => sum + count)}`"
      :source="shell.sourceOf('commanded')"
    >
      <template v-if="total !== null">About {{ Math.round(total * currentMa) }} mA in all</template>
    </ValueReadout>
    <ValueReadout label="LED current, estimated" :value="currentMa.toFixed(1)" unit="mA" source="modelled">
      <template v-if="currentMa < setMa">Too little voltage for the {{ setMa.toFixed(1) }} mA that R_EXT sets</template>
      <template v-else>From {{ config.rextOhms }} Ω on R_EXT</template>
      <template v-if="config.seriesOhms">; {{ config.seriesOhms }} Ω in series</template>
    </ValueReadout>
    <ValueReadout
      label="Hottest package, estimated"
      :value="counts ? milliwatts(Math.max(...counts)) : null"
      unit="mW"
      source="modelled"
    >
      {{ milliwatts(Math.max(...fitted)) }} mW all on; limit
      {{ Math.round(1000 * maxDissipationWatts(config, celsius)) }} mW at {{ celsius }} °C
    </ValueReadout>
  </ReadoutStrip>
</template>
