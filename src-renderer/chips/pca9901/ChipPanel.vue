<!-- What the chip is doing and holds. -->
<script setup lang="ts">
import { computed } from 'vue'
import type { BlinkMode, BlinkState } from '@shared/chips/pca9901/api'
import { blinkCurrentMa, formatElements } from '@shared/chips/pca9901/facts'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import NoticeBar from '../../components/NoticeBar.vue'
import PanelCard from '../../components/PanelCard.vue'
import ValueReadout from '../../components/ValueReadout.vue'
import { useShell } from '../../shell/store'

const MODES: Record<BlinkMode, string> = {
  shutdown: 'Shut down',
  training: 'Training',
  'awaiting-sync': 'Awaiting sync',
  once: 'Running once',
  run: 'Running',
  bypass: 'Bypass',
}
const PROTECTIONS = {
  short: 'Short-circuit protection holds LEDOUT off.',
  overheat: 'Thermal shutdown holds LEDOUT off until the chip has cooled.',
}

const props = defineProps<{ state: BlinkState; config: BlinkConfig }>()

const shell = useShell()
const chip = computed(() => (shell.simulated ? props.state.model : props.state))
const protection = computed(() => (shell.simulated ? props.state.model.protection : null))
const holds = computed(() => {
  const { elements } = chip.value
  if (!elements) return 'What it holds is unknown until trained or reset'
  return elements.length === 0 ? 'Holds no sequence' : `Holds ${formatElements(elements).replaceAll(',', ', ')} ms`
})
</script>

<template>
  <PanelCard title="Chip">
    <ValueReadout
      label="State"
      :value="state.unavailable ? null : MODES[chip.mode]"
      :source="shell.sourceOf('commanded')"
      >{{ holds }}</ValueReadout
    >
    <NoticeBar v-if="protection" tone="warn">{{ PROTECTIONS[protection] }}</NoticeBar>
    <ValueReadout label="LED current" :value="blinkCurrentMa(config.isetOhms).toFixed(1)" unit="mA" source="modelled">
      {{ config.isetOhms ? `From ${config.isetOhms / 1000} kΩ on ISET` : 'ISET is open: the internal source' }}
    </ValueReadout>
  </PanelCard>
</template>
