<script setup lang="ts">
import { Gauge } from '@lucide/vue'
import { computed, ref } from 'vue'
import { ADAPTER_SUPPLY, DEFAULT_METER_PERCENT, describeCalibration, METER_ERROR } from '@shared/adapters/calibration'
import { useAction } from '../components/action'
import NumberField from '../components/inputs/NumberField.vue'
import ModalDialog from '../components/ModalDialog.vue'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

const topics = useTopics()
const state = computed(() => topics.bench.calibration)
const isPossible = computed(() => state.value?.status === 'calibrated' || state.value?.status === 'uncalibrated')
const hint = computed(() => {
  if (!state.value) return 'For a connected Arduino with the Pinbench firmware.'
  if (state.value.status === 'outdated') return 'Update the firmware first.'
  return isPossible.value ? state.value.detail : ''
})

const asking = ref(false)
const calibrating = useAction()
/** Null from the first keystroke until a field takes its text, so that a refused entry never sends an older one. */
const volts = ref<number | null>(null)
const meterPercent = ref<number | null>(DEFAULT_METER_PERCENT)
const outcome = ref('')

function ask(): void {
  volts.value = null
  calibrating.error = outcome.value = ''
  asking.value = true
}

async function calibrate(): Promise<void> {
  if (volts.value === null || meterPercent.value === null) throw new Error('Enter both numbers first.')
  const report = await call('bench.calibrate', { volts: volts.value, meterPercent: meterPercent.value })
  outcome.value = describeCalibration(report)
}
</script>

<template>
  <PanelCard title="Voltmeter">
    <div class="row">
      <button type="button" :disabled="!isPossible" @click="ask"><Gauge /> Calibrate</button>
      <span class="hint">{{ hint }}</span>
    </div>
    <NoticeBar v-if="state?.status === 'unusable'" tone="fail">{{ state.detail }}</NoticeBar>

    <ModalDialog
      v-if="asking"
      title="Calibrate the adapter's voltmeter"
      :close-label="outcome ? 'Done' : 'Cancel'"
      @close="asking = false"
    >
      <NoticeBar v-if="outcome" tone="pass">{{ outcome }}</NoticeBar>
      <div v-else class="stack">
        <p>
          Measure between the adapter's <span class="mono">5V</span> (or <span class="mono">VCC</span>) and
          <span class="mono">GND</span> pins now, and enter every digit. The result is kept on the adapter, so once is
          enough.
        </p>
        <div class="columns" @input="calibrating.error = ''">
          <NumberField v-model="volts" label="Meter reading" :range="ADAPTER_SUPPLY" @input="volts = null" />
          <NumberField v-model="meterPercent" label="Meter's error" :range="METER_ERROR" @input="meterPercent = null" />
        </div>
        <NoticeBar v-if="calibrating.error" tone="fail">{{ calibrating.error }}</NoticeBar>
      </div>
      <template #actions>
        <button
          v-if="!outcome"
          type="button"
          class="primary"
          :disabled="calibrating.busy"
          @click="calibrating.run(calibrate)"
        >
          Keep on the adapter
        </button>
      </template>
    </ModalDialog>
  </PanelCard>
</template>
