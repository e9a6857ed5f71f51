<script setup lang="ts">
import { DEFAULT_POLARITY, type CcdSettings, type Polarity } from '@shared/chips/tda9962/registers'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import { useCommanded } from '../../components/inputs/commanded'
import ToggleSwitch from '../../components/inputs/ToggleSwitch.vue'
import PanelCard from '../../components/PanelCard.vue'
import { attempt } from '../../components/toasts'
import { call } from '../../link/api'

/** Each bit's pin, and what it is active on when the bit is clear and when it is set. */
const POLARITIES: Record<keyof Polarity, [pin: string, clear: string, set: string]> = {
  clpdmActiveHigh: ['CLPDM', 'LOW', 'HIGH'],
  clpobActiveHigh: ['CLPOB', 'LOW', 'HIGH'],
  blkActiveHigh: ['BLK', 'LOW', 'HIGH'],
  shpShdActiveHigh: ['SHP/D', 'LOW', 'HIGH'],
  clkRising: ['CLK', 'falling', 'rising'],
  vsyncFalling: ['VSYNC', 'rising', 'falling'],
  standbyActiveHigh: ['STDBY', 'LOW', 'HIGH'],
  oeActiveLow: ['OE', 'HIGH', 'LOW'],
}

const props = defineProps<{ settings: CcdSettings; pins: CcdConfig['pins'] }>()

const polarity = useCommanded<Polarity | null, Polarity>(
  () => props.settings.polarity,
  (polarity) => call('ccd.set', { polarity }),
)

/** The first write is the defaults: nobody can mean to invert a bit that is unknown. */
function invert(bit: keyof Polarity): void {
  const before = polarity.value
  polarity.value = before ? { ...before, [bit]: !before[bit] } : DEFAULT_POLARITY
}
</script>

<template>
  <PanelCard title="Modes and polarities" source="commanded">
    <div>
      <div class="row">
        <ToggleSwitch
          label="Standby"
          :model-value="settings.standby"
          :disabled="!pins.STDBY"
          @update:model-value="attempt(() => call('ccd.standby', { standby: $event }))"
        />
        <span v-if="!pins.STDBY" class="hint tied">tied LOW</span>
      </div>
      <div class="row">
        <ToggleSwitch
          label="Outputs on"
          :model-value="settings.outputsEnabled"
          :disabled="!pins.ADC_OE"
          @update:model-value="attempt(() => call('ccd.outputs', { enabled: $event }))"
        />
        <span v-if="!pins.ADC_OE" class="hint tied">tied LOW</span>
      </div>
    </div>
    <div class="polarities" role="group" aria-label="Active level or edge of each pin">
      <button
        v-for="([pin, clear, set], bit) in POLARITIES"
        :key="bit"
        class="small"
        :title="polarity ? `Invert ${pin}` : 'Write the default polarities'"
        @click="invert(bit)"
      >
        <span class="muted">{{ pin }}</span> {{ polarity ? (polarity[bit] ? set : clear) : 'unknown' }}
      </button>
    </div>
  </PanelCard>
</template>

<style scoped>
.tied {
  margin-left: auto;
  white-space: nowrap;
}
.polarities {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: var(--space-1);
  margin-top: -4px;
}
.polarities button {
  justify-content: space-between;
  gap: 0;
  border-color: var(--border);
}
</style>
