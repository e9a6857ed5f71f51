<!-- One package from above: a mark at the end of each pin, and a smaller one for the bridge between two. -->
<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import { KEY_STEPS } from '../components/inputs/grid-keys'
import OutcomeMark from './OutcomeMark.vue'
import { along, nearestTowards, outlineOf, PITCH, type PinPlace, type Point } from './outline'
import { markTitle, type Sheet, type Spot } from './sheets'

/** For a lead, its mark and its name. */
const MARGIN = 90
const MAX_SCALE = 1.6

const { sheet } = defineProps<{ sheet: Sheet }>()
const chosen = defineModel<Spot>({ required: true })

const picture = useTemplateRef('picture')
const outline = computed(() => outlineOf(sheet))
const reach = computed(() => along(outline.value.half, { x: 1, y: sheet.outline === 'quad' ? 1 : 0.05 }, MARGIN))
const chosenPin = computed(() => sheet.pins.findIndex((pin) => pin === chosen.value))
const tabStop = computed(() => Math.max(0, chosenPin.value))
const bridges = computed(() =>
  sheet.bridges.map(({ pins, mark }) => {
    const [a, b] = pins.map((pin) => outline.value.places[pin].joint)
    return { mark, pin: sheet.pins[pins[0]], a, b, middle: { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 } }
  }),
)

const path = (from: Point, to: Point): string => `M${from.x} ${from.y} L${to.x} ${to.y}`

/** Text that starts a distance outside the body, or inside for a negative one, and runs on from there. */
function textAt({ root, out }: PinPlace, distance: number): Record<string, string> {
  const { x, y } = along(root, out, distance)
  return {
    transform: `translate(${x} ${y}) rotate(${out.y ? -90 : 0})`,
    'text-anchor': (out.x - out.y) * distance > 0 ? 'start' : 'end',
  }
}

function describe(index: number): string {
  const { title, mark } = sheet.pins[index]
  const hasMissedBridge = sheet.bridges.some((bridge) => bridge.mark === 'missed' && bridge.pins.includes(index))
  return `${title}: ${markTitle(mark).toLowerCase()}${hasMissedBridge ? '; a bridge is missed' : ''}`
}

function onKey(event: KeyboardEvent): void {
  const step = event.key.startsWith('Arrow') && KEY_STEPS[event.key]
  if (!step) return
  event.preventDefault()
  const marks = outline.value.places.map(({ mark }) => mark)
  const next = nearestTowards(marks, tabStop.value, { x: step.column, y: step.row })
  picture.value?.querySelectorAll<SVGElement>('.pin')[next].focus()
}
</script>

<template>
  <svg
    ref="picture"
    class="package-picture"
    :class="sheet.outline"
    :viewBox="`${-reach.x} ${-reach.y} ${2 * reach.x} ${2 * reach.y}`"
    :style="{ maxHeight: `${2 * reach.y * MAX_SCALE}px` }"
    role="radiogroup"
    :aria-label="`Pins of ${sheet.title}`"
    @keydown="onKey"
  >
    <g aria-hidden="true">
      <rect
        class="body"
        :x="-outline.half.x"
        :y="-outline.half.y"
        :width="2 * outline.half.x"
        :height="2 * outline.half.y"
        rx="5"
      />
      <path v-if="sheet.outline === 'dual'" class="key" :d="`M-7 ${-outline.half.y} a7 7 0 0 0 14 0`" />
      <circle
        v-else-if="sheet.outline !== 'header'"
        class="key"
        :cx="11 - outline.half.x"
        :cy="11 - outline.half.y"
        r="4"
      />
      <text
        v-if="sheet.outline !== 'grid'"
        class="legend"
        text-anchor="middle"
        :transform="sheet.outline === 'quad' ? '' : 'rotate(-90)'"
      >
        {{ sheet.chip }}
      </text>
      <path v-for="({ a, b }, index) in bridges" :key="index" class="bridge-line" :d="path(a, b)" />
    </g>
    <g
      v-for="(place, index) in outline.places"
      :key="index"
      class="pin"
      role="radio"
      :aria-label="describe(index)"
      :aria-checked="index === chosenPin"
      :tabindex="index === tabStop ? 0 : -1"
      @focus="chosen = sheet.pins[index]"
      @click="chosen = sheet.pins[index]"
    >
      <path
        class="target"
        :stroke-width="PITCH"
        :d="path(along(place.mark, place.out, -1), along(place.root, place.out, MARGIN - 11))"
      />
      <path v-if="sheet.outline !== 'grid'" class="lead" :d="path(place.root, place.mark)" />
      <circle class="ring" :cx="place.mark.x" :cy="place.mark.y" r="11.5" />
      <OutcomeMark :mark="sheet.pins[index].mark" :at="place.mark" />
      <text class="number" v-bind="textAt(place, -5)">{{ sheet.pins[index].number }}</text>
      <text v-bind="textAt(place, sheet.outline === 'grid' ? 8 : 44)">{{ sheet.pins[index].name }}</text>
    </g>
    <g v-for="({ mark, pin, middle }, index) in bridges" :key="index" class="bridge" @click="chosen = pin">
      <OutcomeMark :mark :at="middle" :size="11" />
    </g>
  </svg>
</template>

<style scoped>
.package-picture {
  width: 100%;
  height: 100%;
  user-select: none;
}
text {
  dominant-baseline: central;
  fill: var(--text);
  font: 11px var(--font-mono);
}
.body {
  fill: #23272c;
  stroke: var(--border-strong);
}
.key {
  fill: #4a515a;
}
.number {
  fill: #d5dadd;
  font-size: 10px;
  paint-order: stroke;
  stroke: #23272c;
  stroke-width: 4;
}
/* Its marks stand on the body, and need the ground that their tones are made for. */
.grid .body {
  fill: var(--surface);
}
.grid .number {
  fill: var(--text-muted);
  stroke: none;
}
.legend {
  fill: #aab2b9;
  font: 600 12px var(--font);
}
.lead,
.bridge-line {
  stroke: var(--border-strong);
}
.lead {
  stroke-width: 4;
}
.pin,
.bridge {
  outline: none;
  cursor: pointer;
}
.target {
  stroke: transparent;
  stroke-linecap: round;
}
.ring {
  fill: none;
  stroke-width: 2;
}
.pin:hover .target {
  stroke: color-mix(in srgb, var(--accent) 12%, transparent);
}
[aria-checked='true'] .target,
[aria-checked='true']:hover .target {
  stroke: color-mix(in srgb, var(--accent) 22%, transparent);
}
[aria-checked='true'] .ring {
  stroke: var(--accent);
}
.pin:focus-visible .ring {
  stroke-width: 3.5;
}
</style>
