<!-- A drawing of the digits, on which the user clicks what appeared. The keys for it are the editor's. -->
<script setup lang="ts">
import { computed } from 'vue'
import { STROKES, type Glass } from '@shared/chips/pcf21xxc/glass'
import { layOutGlass } from '../glass-layout'
import { describeSighting, segmentAt, type Spot, type Survey } from './survey'

/** `digit` is the one that a typed letter goes to. */
const props = defineProps<{ survey: Survey; digit: number }>()
defineEmits<{ pick: [spot: Spot] }>()

/** Only its shapes are used. */
function everySpot(digitCount: number): Glass {
  const strokes = Object.fromEntries(STROKES.map((shape) => [shape, 'S1'])) as Glass['digits'][number]
  const digits = Array.from({ length: digitCount }, () => strokes)
  const symbols = digits.flatMap((_, digit) =>
    (['dot', 'upper-dot'] as const).map((shape) => ({ name: shape, at: 'S1', shape, after: digit + 1 })),
  )
  return { version: 1, name: '', digits, symbols }
}

const layout = computed(() => layOutGlass(everySpot(props.survey.digitCount)))
const columns = computed(() =>
  layout.value.columns.map((shapes, digit) =>
    shapes.map(({ shape, path, centre }) => {
      const spot = { digit, shape } as Spot
      return { spot, path, centre, segment: segmentAt(props.survey, spot) }
    }),
  ),
)
</script>

<template>
  <svg
    :viewBox="`0 12 ${layout.width} ${layout.height}`"
    :style="{ maxWidth: `${layout.width * 1.25}px` }"
    role="group"
    aria-label="Digits"
  >
    <g v-for="(shapes, column) in columns" :key="column" :class="{ typing: column === digit }">
      <g
        v-for="{ spot, path, centre, segment } in shapes"
        :key="spot.shape"
        class="spot"
        :class="{ taken: segment, asked: segment === survey.asking }"
        role="button"
        :aria-label="describeSighting(spot)"
        @click="$emit('pick', spot)"
      >
        <title>{{ describeSighting(spot) }}{{ segment ? `: ${segment}` : '' }}</title>
        <path class="reach" :d="path" />
        <path class="shape" :d="path" />
        <text v-if="column === digit && spot.shape.length === 1" :x="centre[0]" :y="centre[1]">{{ spot.shape }}</text>
      </g>
      <g
        :transform="`translate(${shapes.find(({ spot }) => spot.shape === 'd')?.centre[0]} ${layout.height - 2})`"
        class="number"
      >
        <rect x="-11" y="-9" width="22" height="18" rx="4" />
        <text>{{ column + 1 }}</text>
      </g>
    </g>
  </svg>
</template>

<style scoped>
svg {
  width: 100%;
  margin-inline: auto;
  user-select: none;
}
.spot {
  cursor: pointer;
}
.reach {
  fill: none;
  stroke: transparent;
  stroke-width: 8;
}
.shape {
  fill: var(--surface-sunken);
  stroke: var(--text-muted);
  stroke-linejoin: round;
  stroke-width: 0.7;
}
.taken .shape {
  fill: var(--text-muted);
}
.spot:hover .shape,
.asked .shape,
.typing rect {
  fill: var(--accent);
  stroke: var(--accent);
}
rect {
  fill: none;
}
text {
  fill: var(--text);
  font-size: 9px;
  font-weight: 600;
  text-anchor: middle;
  dominant-baseline: central;
}
.number text {
  font-size: 11px;
}
:is(.taken, .spot:hover, .typing .number) text {
  fill: var(--on-tone);
}
</style>
