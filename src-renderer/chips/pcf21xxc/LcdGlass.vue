<!-- An LCD glass, as wide as the room given. With a `mode`, a click or Space emits a segment's id, such as `S7/BP1`. -->
<script setup lang="ts">
import { computed, shallowRef, useTemplateRef } from 'vue'
import { packagePinOf, type LcdPart } from '@shared/chips/pcf21xxc/facts'
import { isOn, type Glass, type GlassSegment, type LcdPattern } from '@shared/chips/pcf21xxc/glass'
import { readGlass } from '@shared/chips/pcf21xxc/text'
import { moveByKey, type Cell } from '../../components/inputs/grid-keys'
import { layOutGlass } from './glass-layout'

const props = defineProps<{
  glass: Glass
  /** What shows; null when unknown. */
  pattern: LcdPattern | null
  /** What is switched on, where that can differ from what shows. */
  latched?: LcdPattern | null
  /** Segments to cross out. */
  marked?: readonly string[]
  /** The segment to outline. */
  selected?: string
  /** Adds the package pin to each segment's name. */
  part?: LcdPart
  /** Whether a pick switches the segment or marks it. */
  mode?: 'draw' | 'pick'
}>()
const emit = defineEmits<{
  pick: [id: string]
  /** The arrow keys have moved to this segment. */
  move: [id: string]
}>()

const svg = useTemplateRef('svg')
const layout = computed(() => layOutGlass(props.glass))
const description = computed(() => {
  const reading = props.pattern ? `showing "${readGlass(props.glass, props.pattern)}"` : 'unknown'
  return `LCD glass, ${reading}${props.mode ? '. Arrows move, Space toggles.' : ''}`
})

const cursor = shallowRef<Cell>({ column: 0, row: 0 })
const tabStop = computed(() => segmentIn(cursor.value))
const pointed = shallowRef<GlassSegment>()

function segmentIn({ column, row }: Cell): GlassSegment {
  const segments = layout.value.columns[column] ?? layout.value.columns[0]
  return segments[Math.min(row, segments.length - 1)]
}

const shows = (segment: GlassSegment): boolean => props.pattern !== null && isOn(props.pattern, segment)
const switchedOn = (segment: GlassSegment): boolean => (props.latched ? isOn(props.latched, segment) : shows(segment))
const isMarked = ({ id }: GlassSegment): boolean => props.marked?.includes(id) ?? false

function nameOf({ id, name, output }: GlassSegment): string {
  return `${id}: ${name}${props.part ? `, pin ${packagePinOf(props.part, `S${output}`)}` : ''}`
}

function pick(cell: Cell): void {
  cursor.value = cell
  if (props.mode) emit('pick', tabStop.value.id)
}

function onKey(event: KeyboardEvent): void {
  const { columns } = layout.value
  const rows = columns[cursor.value.column]?.length ?? 1
  const cell = event.key === ' ' ? cursor.value : moveByKey(event.key, cursor.value, { columns: columns.length, rows })
  if (!cell) return
  event.preventDefault()
  if (event.key === ' ') return event.repeat ? undefined : pick(cell)
  cursor.value = cell
  svg.value?.querySelector<SVGElement>(`[data-segment="${tabStop.value.id}"]`)?.focus()
  emit('move', tabStop.value.id)
}
</script>

<template>
  <figure class="lcd-glass" :style="{ '--widest': `${layout.width * 1.7}px` }">
    <div class="bezel">
      <svg
        ref="svg"
        :viewBox="`0 0 ${layout.width} ${layout.height}`"
        :role="mode ? 'group' : 'img'"
        :aria-label="description"
        @keydown="onKey"
      >
        <template v-for="(segments, column) in layout.columns" :key="column">
          <g
            v-for="(segment, row) in segments"
            :key="segment.id"
            class="segment"
            :class="{
              on: shows(segment),
              missing: switchedOn(segment) && !shows(segment),
              marked: isMarked(segment),
              selected: segment.id === selected,
              label: segment.shape === 'label',
            }"
            :data-segment="segment.id"
            v-bind="
              mode && {
                role: 'checkbox',
                tabindex: segment === tabStop ? 0 : -1,
                'aria-label': nameOf(segment),
                'aria-checked': mode === 'pick' ? isMarked(segment) : switchedOn(segment),
              }
            "
            @click="pick({ column, row })"
            @pointerenter="pointed = segment"
            @pointerleave="pointed = undefined"
            @focus="pointed = segment"
            @blur="pointed = undefined"
          >
            <path class="shadow" :d="segment.path" />
            <path class="shape" :d="segment.path" />
            <text v-if="segment.shape === 'label'" :x="segment.centre[0]" :y="segment.centre[1]">
              {{ segment.name }}
            </text>
            <path v-if="isMarked(segment)" class="cross" :d="`M${segment.centre}m-6,-6l12,12m0,-12l-12,12`" />
          </g>
        </template>
      </svg>
    </div>
    <figcaption aria-hidden="true">{{ pointed ? nameOf(pointed) : pattern ? '' : 'Unknown until written' }}</figcaption>
  </figure>
</template>

<style scoped>
.lcd-glass {
  --ink: #161d18;
  width: 100%;
  max-width: var(--widest);
  margin-inline: auto;
  user-select: none;
}
.bezel {
  position: relative;
  padding: 9px;
  border: 1px solid #454b50;
  border-radius: 12px;
  background: linear-gradient(#2b2f33, #131517);
}
/* The reflection on the front polariser. */
.bezel::after {
  content: '';
  position: absolute;
  inset: 9px;
  border-radius: 5px;
  background:
    linear-gradient(rgb(0 0 0 / 28%), transparent 9px),
    linear-gradient(112deg, rgb(255 255 255 / 16%), rgb(255 255 255 / 5%) 36%, transparent 36.2%);
  pointer-events: none;
}
svg {
  display: block;
  border-radius: 5px;
  background: linear-gradient(#a9b79c, #bcc8ab 60%, #b1bea1);
}
.segment {
  outline: none;
  fill: var(--ink);
  fill-opacity: 0.07;
}
.segment[role] {
  cursor: pointer;
}
.segment.on {
  fill-opacity: 0.92;
}
/* The shadow on the reflector; its unpainted stroke also widens what a click can hit. */
.shadow {
  fill-opacity: 0;
  stroke: transparent;
  stroke-width: 8;
}
.on .shadow {
  fill-opacity: 0.16;
  translate: 2px 2.5px;
}
.label path {
  fill: transparent;
}
text {
  font-size: 14px;
  font-weight: 700;
  text-anchor: middle;
  dominant-baseline: central;
}
.label:not(.on) text {
  fill-opacity: 0.16;
}
.shape {
  stroke-linejoin: round;
}
.missing .shape {
  stroke: var(--ink);
  stroke-dasharray: 2 2;
}
.segment[role]:hover .shape,
.selected .shape {
  stroke: #0a55b5;
  stroke-width: 1.5;
}
.marked .shape {
  fill: #ffd84d;
  fill-opacity: 1;
  stroke: #7a0d15;
  stroke-width: 2;
}
.marked.label text {
  fill-opacity: 1;
}
.segment:focus-visible .shape {
  stroke: #0a55b5;
  stroke-width: 3.5;
}
.cross {
  stroke: #a3121d;
  stroke-linecap: round;
  stroke-width: 3;
}
figcaption {
  height: 24px;
  font-size: var(--text-sm);
  line-height: 28px;
  text-align: center;
}
</style>
