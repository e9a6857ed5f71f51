<!-- What the capture is decoded as. An empty field leaves the value to be worked out from the capture. -->
<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { CHIP_FACTS } from '@shared/chips'
import type { CaptureSummary } from '@shared/signals/api'
import { SUPPLY, THRESHOLD } from '@shared/signals/voltages'
import { formatDuration } from '@shared/values/format'
import { chipOf } from '../chips'
import type { DecodeField } from '../chips/chip'
import FormField from '../components/inputs/FormField.vue'
import { readNumber } from '../components/inputs/number-entry'
import { useSignals } from './store'

const { summary } = defineProps<{ summary: CaptureSummary }>()

const signals = useSignals()
const ANALOG_FIELDS: DecodeField[] = [
  { name: 'threshold', label: 'Threshold, V', range: THRESHOLD, found: "the chip's" },
  { name: 'supplyVolts', label: 'Supply, V', range: SUPPLY, found: 'any' },
]
const fields = computed(() => [
  ...((summary.chip && chipOf(summary.chip).decodeFields?.(summary)) ?? []),
  ...(summary.channels.some(({ volts }) => volts) ? ANALOG_FIELDS : []),
])
/** What has been typed since the settings last changed. Without it, any redraw would wipe a field that is being typed in. */
const typed = ref<Record<string, string>>({})
watch(
  () => JSON.stringify(summary.settings),
  () => (typed.value = {}),
)
const keep = (name: string, event: Event): string => (typed.value[name] = (event.target as HTMLInputElement).value)
const textOf = (event: Event): string => (event.target as HTMLInputElement).value.trim()

/** The parts of one family have the same pins, so the channel map holds for them all. */
function choosePart(part: string): void {
  const last = signals.asked?.part ?? summary.part ?? ''
  const isAlike = Object.values(CHIP_FACTS).some(({ parts }) => parts.includes(part) && parts.includes(last))
  void signals.configure(isAlike ? { part } : { part, map: undefined })
}

function set({ name, range }: DecodeField, text: string): void {
  const entry = text ? readNumber(text, range) : { value: undefined }
  if ('error' in entry) signals.error = entry.error
  else void signals.configure({ [name]: entry.value })
}
</script>

<template>
  <div class="row fixed decode-settings">
    <FormField label="Decode as">
      <select :value="summary.part ?? ''" @change="choosePart(textOf($event))">
        <option v-if="!summary.part" value="" disabled>Choose…</option>
        <option v-for="part in summary.parts" :key="part" :value="part">{{ part.toUpperCase() }}</option>
      </select>
    </FormField>
    <FormField v-if="summary.timeBase === 'captured'" label="Sample rate or period">
      <input
        maxlength="40"
        title="Such as 24 MHz or 1 us"
        :value="typed.sampleRate ?? summary.settings.sampleRate"
        :placeholder="`auto: ${formatDuration(summary.period.ns ?? 0)}`"
        @input="keep('sampleRate', $event)"
        @change="signals.configure({ sampleRate: textOf($event) || undefined })"
      />
    </FormField>
    <FormField v-for="field in fields" :key="field.name" :label="field.label">
      <input
        class="short"
        inputmode="decimal"
        :title="`${field.range.min} to ${field.range.max}`"
        :value="typed[field.name] ?? summary.settings[field.name]"
        :placeholder="`auto: ${field.found ?? '?'}`"
        @input="keep(field.name, $event)"
        @change="set(field, textOf($event))"
      />
    </FormField>
  </div>
</template>

<style scoped>
.decode-settings {
  align-items: flex-start;
}
select,
input {
  width: 132px;
}
input.short {
  width: 116px;
}
</style>
