<!-- One chip, the adapter pins that go to it and the parts around it. Pins are in signal order, so that no wires cross. -->
<script setup lang="ts">
import { computed } from 'vue'
import type { ChipSchematic, Row } from './schematic'

const { chip, adapterName } = defineProps<{ chip: ChipSchematic; adapterName: string }>()

const ADAPTER_EDGE = 84
/** Where a line that does not come from the adapter starts. */
const STUB = 170
const CHIP_EDGE = 350
const WIDTH = 520
const HEAD = 36
const PITCH = 20
/** Room under a wire for a resistor to hang down to the ground wire. */
const PULL_DOWN_ROOM = 22

const lines = computed(() => {
  let y = HEAD - PITCH / 2
  return chip.rows.map((row, index) => {
    y += PITCH + (chip.rows[index - 1]?.hasPullDown ? PULL_DOWN_ROOM : 0)
    return { ...row, y }
  })
})
const groundY = computed(() => lines.value.find(({ kind }) => kind === 'ground')?.y ?? 0)
const height = computed(() => (lines.value.at(-1)?.y ?? 0) + 14)
const shifted = computed(() => lines.value.filter((line) => line.shifted).map(({ y }) => y))
const isStub = ({ kind }: Row): boolean => kind === 'supply' || kind.startsWith('to-')

function describe({ from, part, signal, packagePin, where }: Row): string {
  const through = part && !part.isOffered ? ` through ${part.value ?? `a ${part.kind}`}` : ''
  return `${from}${through} to ${signal}, pin ${packagePin}${where?.startsWith('#') ? ` of ${where}` : ''}`
}
</script>

<template>
  <svg
    :viewBox="`0 0 ${WIDTH} ${height}`"
    role="img"
    :aria-label="`${chip.name}: ${chip.rows.map(describe).join('; ')}`"
  >
    <rect class="adapter" x="0.5" y="0.5" :width="ADAPTER_EDGE" :height="groundY + 13" rx="6" />
    <text class="name" x="10" y="18">{{ adapterName }}</text>
    <rect class="chip" :x="CHIP_EDGE" y="0.5" :width="WIDTH - CHIP_EDGE - 0.5" :height="height - 1" rx="6" />
    <text class="name" :x="CHIP_EDGE + 10" y="18">{{ chip.name }}</text>
    <text class="small" :x="CHIP_EDGE + 10" y="31">{{ chip.packageName }}</text>

    <g v-for="(line, index) in lines" :key="index" :class="line.kind" :transform="`translate(0 ${line.y})`">
      <template v-if="isStub(line)">
        <path class="wire" :d="`M${STUB} 0 H${CHIP_EDGE}`" />
        <path v-if="line.kind === 'to-ground'" class="wire" :d="`M${STUB} -6 v12 m-3.5 -10 v8 m-3.5 -5.5 v3`" />
        <circle v-else-if="line.kind === 'to-pin'" class="solid" :cx="STUB" r="3" />
        <path v-else class="wire" :d="`M${STUB} -6 v12`" />
        <text :x="STUB - 13" y="4" text-anchor="end">{{ line.from }}</text>
      </template>
      <template v-else>
        <path class="wire" :d="`M${ADAPTER_EDGE} 0 H${CHIP_EDGE}`" />
        <circle class="solid" :cx="ADAPTER_EDGE" r="3" />
        <text class="pin" :x="ADAPTER_EDGE - 10" y="4" text-anchor="end">{{ line.from }}</text>
      </template>
      <path v-if="line.kind === 'output'" class="solid" d="M262 -4 l8 4 l-8 4 z" />
      <path v-else-if="line.kind === 'input' || line.kind === 'analog'" class="solid" d="M270 -4 l-8 4 l8 4 z" />
      <text v-if="line.kind === 'analog'" class="small" x="276" y="-4">analog</text>
      <g
        v-if="line.part"
        :class="{ offered: line.part.isOffered }"
        :transform="`translate(${isStub(line) ? 230 : 120})`"
      >
        <template v-if="line.part.kind === 'resistor'">
          <rect class="part" x="-23" y="-7" width="46" height="14" />
          <text class="value" y="3.5" text-anchor="middle">{{ line.part.value }}</text>
        </template>
        <template v-else>
          <path class="gap" d="M-3 0 h6" />
          <path class="wire" d="M-3 -7 v14 m6 0 v-14" />
          <text class="value" x="28" y="-4">{{ line.part.value }}</text>
        </template>
      </g>
      <template v-if="line.hasPullDown">
        <path class="wire" :d="`M180 0 V${groundY - line.y}`" />
        <circle v-for="cy in [0, groundY - line.y]" :key="cy" class="solid" cx="180" :cy r="2.5" />
        <rect class="part" x="175" y="10" width="10" height="22" />
        <text class="value" x="191" y="25">100 kΩ</text>
      </template>
      <text :class="line.packagePin.includes(',') ? 'value' : 'pin'" :x="CHIP_EDGE - 5" y="-4" text-anchor="end">
        {{ line.packagePin }}
      </text>
      <text class="pin" :x="CHIP_EDGE + 10" y="4">{{ line.signal }}</text>
      <text class="small" :x="WIDTH - 10" y="4" text-anchor="end">{{ line.where }}</text>
    </g>

    <g v-if="shifted.length">
      <rect
        class="part"
        x="156"
        :y="shifted[0] - 10"
        width="88"
        :height="shifted[shifted.length - 1] - shifted[0] + 20"
        rx="4"
      />
      <text x="200" :y="(shifted[0] + shifted[shifted.length - 1]) / 2 + 4" text-anchor="middle">Level shifter</text>
    </g>
  </svg>
</template>

<style scoped>
svg {
  display: block;
  width: 100%;
  color: var(--text-muted);
}
text {
  fill: var(--text);
  font-size: 11px;
}
.name {
  font-weight: 600;
}
.pin {
  font-family: var(--font-mono);
}
.small {
  fill: var(--text-muted);
  font-size: 10px;
}
.value {
  font-size: 10px;
}
.offered .part {
  stroke-dasharray: 3 2;
}
.offered .value {
  fill: var(--text-muted);
  font-style: italic;
}
.gap {
  stroke: var(--surface);
  stroke-width: 3;
}
.adapter {
  fill: var(--accent-soft);
  stroke: var(--accent);
}
.chip {
  fill: var(--surface-sunken);
  stroke: var(--border-strong);
}
.part {
  fill: var(--surface);
  stroke: var(--text-muted);
  stroke-width: 1.2;
}
.wire {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.5;
}
.solid {
  fill: currentColor;
}
.output {
  color: var(--trace-1);
}
.input,
.analog {
  color: var(--trace-3);
}
.supply,
.to-supply {
  color: var(--trace-2);
}
</style>
