<!-- The TDA9962's five registers, with what each amounts to. `pending` adds the words that wait for VSYNC. -->
<script setup lang="ts">
import { computed } from 'vue'
import { dacVolts, gainDb } from '@shared/chips/tda9962/facts'
import { REGISTER_NAMES, settingsOf, type CcdRegisters } from '@shared/chips/tda9962/registers'
import { hex } from '@shared/values/format'

const props = defineProps<{ registers: CcdRegisters; pending?: CcdRegisters }>()

const meanings = computed(() => {
  const { gainCode, dacCode, clampCode, polarity, range36Db } = settingsOf(props.registers, 0, 0)
  return [
    gainCode === null ? '' : `${gainDb(gainCode).toFixed(1)} dB`,
    dacCode === null ? '' : `${dacVolts(dacCode).toFixed(3)} V`,
    clampCode === null ? '' : `${clampCode} LSB`,
    polarity === null ? '' : `VSYNC ${polarity.vsyncFalling ? '↓' : '↑'}`,
    range36Db === null ? '' : `${range36Db ? 36 : 24} dB`,
  ]
})

function waitingAt(address: number): string {
  const word = props.pending?.[address] ?? null
  return word === null ? '–' : `0x${hex(word, 3)}`
}
</script>

<template>
  <table aria-label="TDA9962 registers">
    <thead>
      <tr>
        <th>Register</th>
        <th v-if="pending">Pending</th>
        <th>Loaded</th>
        <th class="number">Means</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(word, address) in registers" :key="address">
        <th scope="row">
          <span class="muted">{{ address }}</span> {{ REGISTER_NAMES[address] }}
        </th>
        <td v-if="pending" class="mono">{{ waitingAt(address) }}</td>
        <td v-if="word === null" class="muted">unknown</td>
        <td v-else class="mono">0x{{ hex(word, 3) }}</td>
        <td class="number">{{ meanings[address] }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th,
td {
  padding: 3px 0 3px var(--space-3);
  font-size: var(--text-sm);
  white-space: nowrap;
}
tr > :last-child {
  padding-right: var(--space-3);
}
th span {
  margin-right: var(--space-1);
}
</style>
