<!-- Two frames of a segment's backplane, its output, and the voltage between them that the crystal sees. -->
<script setup lang="ts">
import { computed } from 'vue'
import { packagePinOf, type LcdPart } from '@shared/chips/pcf21xxc/facts'
import { isOn, type GlassSegment, type LcdPattern } from '@shared/chips/pcf21xxc/glass'
import { backplaneLevels, outputLevels } from '@shared/chips/pcf21xxc/waveform'

const FRAMES = 2

const props = defineProps<{
  part: LcdPart
  segment: GlassSegment
  pattern: LcdPattern | null
  supplyVolts: number
  frameHz: number
}>()

const lanes = computed(() => {
  const { part, segment, pattern, supplyVolts } = props
  if (!pattern) return []
  const backplane = backplaneLevels(part, segment.backplane)
  const output = outputLevels(part, pattern, segment.output)
  const across = backplane.map((level, quarter) => level - output[quarter])
  const rmsVolts = (supplyVolts * Math.hypot(...across)) / Math.sqrt(across.length)
  const [backplaneName, outputName] = [`BP${segment.backplane}`, `S${segment.output}`]
  return [
    { name: backplaneName, note: `pin ${packagePinOf(part, backplaneName)}`, levels: backplane, min: 0 },
    { name: outputName, note: `pin ${packagePinOf(part, outputName)}`, levels: output, min: 0 },
    {
      name: `Segment ${isOn(pattern, segment) ? 'on' : 'off'}`,
      note: `${rmsVolts.toFixed(2)} V rms`,
      levels: across,
      min: -1,
    },
  ]
})

function path(levels: number[]): string {
  const quarters = Array.from({ length: FRAMES }, () => levels).flat()
  return `M0,${-levels[0]}${quarters.map((level) => `V${-level}h1`).join('')}`
}
</script>

<template>
  <p v-if="!pattern" class="muted">The latches are unknown until something is sent.</p>
  <template v-else>
    <div
      v-for="({ name, note, levels, min }, index) in lanes"
      :key="index"
      class="lane"
      :style="{ flexGrow: 1 - min, '--trace': `var(--trace-${index + 1})` }"
    >
      <p class="name">
        <strong>{{ name }}</strong> <span class="hint">{{ note }}</span>
      </p>
      <p class="scale hint" aria-hidden="true">
        <span>{{ supplyVolts }} V</span><span>{{ min ? `−${supplyVolts} V` : 0 }}</span>
      </p>
      <div>
        <svg
          :viewBox="`0 -1 ${4 * FRAMES} ${1 - min}`"
          preserveAspectRatio="none"
          role="img"
          :aria-label="`${name} in each quarter of a frame: ${levels.map((level) => level * supplyVolts).join(', ')} V`"
        >
          <path class="grid" :d="`M0,-1H8M0,0H8M0,${-min}H8M0,-1V${-min}M4,-1V${-min}M8,-1V${-min}`" />
          <path class="trace" :d="path(levels)" />
        </svg>
      </div>
    </div>
    <p class="hint frames">Two frames, typically {{ (1000 / frameHz).toFixed(1) }} ms each</p>
  </template>
</template>

<style scoped>
.lane {
  display: grid;
  flex: 1 0 0;
  grid-template: minmax(0, 1fr) / 96px 44px 1fr;
  min-height: 24px;
  margin-top: 6px;
}
.name {
  display: flex;
  flex-direction: column;
  justify-content: center;
  line-height: 1.2;
}
.scale {
  display: flex;
  flex-direction: column;
  justify-content: space-between;
  padding-right: var(--space-2);
  font-size: var(--text-xs);
  line-height: 0;
  text-align: right;
}
.lane div {
  position: relative;
}
svg {
  position: absolute;
  width: 100%;
  height: 100%;
  overflow: visible;
}
path {
  fill: none;
  vector-effect: non-scaling-stroke;
}
.grid {
  stroke: var(--border);
}
.trace {
  stroke: var(--trace);
  stroke-width: 2;
}
.frames {
  margin: -4px 0 -4px 140px;
  text-align: center;
}
</style>
