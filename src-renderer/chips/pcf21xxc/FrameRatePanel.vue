<script setup lang="ts">
import { Gauge } from '@lucide/vue'
import { computed } from 'vue'
import { frameRateHz } from '@shared/chips/pcf21xxc/facts'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import NoticeBar from '../../components/NoticeBar.vue'
import PanelCard from '../../components/PanelCard.vue'
import { attempt } from '../../components/toasts'
import ValueReadout from '../../components/ValueReadout.vue'
import { call } from '../../link/api'
import { useShell } from '../../shell/store'

const props = defineProps<{ config: LcdConfig; frameHz: number | null; measuredAt: string | null }>()

const shell = useShell()
/** The master's oscillator times every driver. */
const limits = computed(() => frameRateHz(props.config))
</script>

<template>
  <PanelCard title="Frame frequency">
    <div class="row">
      <ValueReadout
        class="grow"
        label="At BP1"
        :value="frameHz?.toFixed(1) ?? null"
        unit="Hz"
        :source="shell.sourceOf('measured')"
        :at="measuredAt"
      >
        Expected: {{ limits.min }} to {{ limits.max }} Hz
      </ValueReadout>
      <button :disabled="!config.pins.BP1" @click="attempt(() => call('lcd.measure'))"><Gauge /> Measure</button>
    </div>
    <p v-if="!config.pins.BP1" class="hint">This board does not wire BP1 to the adapter.</p>
    <NoticeBar v-else-if="frameHz === 0" tone="fail">
      BP1 stands still. Check the supply and the oscillator: steady DC harms the glass.
    </NoticeBar>
    <NoticeBar v-else-if="frameHz !== null && (frameHz < limits.min || frameHz > limits.max)" tone="fail">
      Outside the range of this board's oscillator. Check the resistor and the capacitor on OSC.
    </NoticeBar>
  </PanelCard>
</template>
