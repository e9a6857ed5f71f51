<!-- The LEDs on their board, sized to the room given. `mode="pick"` emits a place such as `2.5`; `"draw"` emits strokes. -->
<script setup lang="ts">
import { useElementSize } from '@vueuse/core'
import { computed, shallowRef, useTemplateRef, watch } from 'vue'
import { chipDesignator } from '@shared/chips/pca9922/designators'
import {
  fittedLeds,
  isLit,
  ledAt,
  ledPlace,
  litLeds,
  matrixSize,
  onFittedLeds,
  type LedAddress,
  type LedLayout,
  type LedPicture,
} from '@shared/chips/pca9922/matrix'
import { moveByKey, type Cell } from '../../components/inputs/grid-keys'
import LedRow from './LedRow.vue'

const PITCH_PX = { leastToClick: 11, leastToSee: 8, scrolling: 22, max: 92 }
/** The silkscreen around the LEDs. */
const MARGIN_PX = { x: 88, y: 44 }

const props = defineProps<{
  layout: LedLayout
  /** What gives light; null when unknown. */
  picture: LedPicture | null
  /** What is switched on, where that can differ from what gives light. */
  latched?: LedPicture | null
  /** Places to cross out. */
  marked?: readonly string[]
  mode?: 'draw' | 'pick'
}>()
const emit = defineEmits<{
  pick: [place: string]
  draw: [leds: LedAddress[], on: boolean]
  /** The LED under the pointer or the focus. */
  point: [led: LedAddress]
}>()

const grid = useTemplateRef('grid')
const scroller = useTemplateRef('scroller')
const room = useElementSize(scroller, undefined, { box: 'border-box' })
const size = computed(() => matrixSize(props.layout))
const pitchPx = computed(() => {
  const { columns, rows } = size.value
  const fitting = Math.min((room.width.value - MARGIN_PX.x) / columns, (room.height.value - MARGIN_PX.y) / rows)
  const least = props.mode ? PITCH_PX.leastToClick : PITCH_PX.leastToSee
  return fitting < least ? PITCH_PX.scrolling : Math.min(Math.floor(fitting), PITCH_PX.max)
})
const rows = computed(() =>
  Array.from({ length: size.value.rows }, (_, row) =>
    Array.from({ length: size.value.columns }, (_, column) => ledAt(props.layout, column, row)),
  ),
)
const fitted = computed(() => fittedLeds(props.layout))
const isFitted = (led: LedAddress): boolean => isLit(fitted.value, led)
const markedPlaces = computed(() => new Set(props.marked))
const description = computed(() => {
  if (props.mode) return 'LED matrix. Arrows move, Space toggles.'
  return `LED matrix, ${props.picture ? `${litLeds(onFittedLeds(props.layout, props.picture)).length} of ${litLeds(fitted.value).length} lit` : 'unknown'}`
})

/** Where the matrix has to scroll, its first mark is brought to the middle. Marks that the user makes are in view already. */
function showMark(): void {
  const mark = grid.value?.querySelector('.marked')?.getBoundingClientRect()
  const view = scroller.value?.getBoundingClientRect()
  if (!mark || !view || props.mode === 'pick') return
  scroller.value?.scrollBy(mark.x - view.x - view.width / 2, mark.y - view.y - view.height / 2)
}
watch([() => props.marked?.[0], room.width, room.height], showMark, { flush: 'post' })

const ledIn = ({ column, row }: Cell): LedAddress | undefined => rows.value[row]?.[column]
const cursor = shallowRef<Cell>({ column: 0, row: 0 })
const tabStop = computed(() => (ledIn(cursor.value) ? cursor.value : { column: 0, row: 0 }))
let stroke: { last: Cell; on: boolean } | undefined

function lightOf(led?: LedAddress): string {
  if (led && !isFitted(led)) return '-'
  if (!led || !props.picture) return '?'
  return isLit(props.picture, led) ? '1' : props.latched && isLit(props.latched, led) ? 'o' : '0'
}

function cellUnder({ clientX, clientY }: PointerEvent): Cell {
  const { left, top } = (grid.value as HTMLElement).getBoundingClientRect()
  return { column: Math.floor((clientX - left) / pitchPx.value), row: Math.floor((clientY - top) / pitchPx.value) }
}

/** The cells after `from` on a straight line to `to`: a quick drag reports only a few of those it crosses. */
function cellsBetween(from: Cell, to: Cell): Cell[] {
  const steps = Math.max(Math.abs(to.column - from.column), Math.abs(to.row - from.row))
  return Array.from({ length: steps }, (_, step) => ({
    column: Math.round(from.column + ((to.column - from.column) * (step + 1)) / steps),
    row: Math.round(from.row + ((to.row - from.row) * (step + 1)) / steps),
  }))
}

/** Returns whether the LED was switched on. */
function toggle(led: LedAddress): boolean {
  const on = !isLit(props.latched ?? props.picture ?? [], led)
  if (!isFitted(led)) return on
  if (props.mode === 'pick') emit('pick', ledPlace(led))
  else emit('draw', [led], on)
  return on
}

function press(event: PointerEvent): void {
  const cell = cellUnder(event)
  const led = ledIn(cell)
  if (!props.mode || !led || event.button !== 0) return
  cursor.value = cell
  const on = toggle(led)
  if (props.mode !== 'draw') return
  stroke = { last: cell, on }
  grid.value?.setPointerCapture(event.pointerId)
}

function move(event: PointerEvent): void {
  const cell = cellUnder(event)
  const led = ledIn(cell)
  if (led) emit('point', led)
  if (!stroke) return
  const crossed = cellsBetween(stroke.last, cell)
    .flatMap((each) => ledIn(each) ?? [])
    .filter(isFitted)
  stroke.last = cell
  if (crossed.length > 0) emit('draw', crossed, stroke.on)
}

function onKey(event: KeyboardEvent): void {
  const cell = event.key === ' ' ? tabStop.value : moveByKey(event.key, tabStop.value, size.value)
  if (!cell) return
  event.preventDefault()
  const led = ledIn(cell)
  if (!led) return
  cursor.value = cell
  grid.value?.querySelector<HTMLElement>(`[data-led="${ledPlace(led)}"]`)?.focus()
  emit('point', led)
  if (event.key === ' ' && !event.repeat) toggle(led)
}
</script>

<template>
  <div class="led-matrix pcb">
    <div
      ref="scroller"
      class="scroller"
      :role="mode ? 'group' : 'img'"
      :aria-label="description"
      :tabindex="mode ? undefined : 0"
    >
      <div class="silk" :style="{ '--pitch': `${pitchPx}px`, '--columns': size.columns }">
        <div class="channels" aria-hidden="true">
          <span v-for="(led, column) in layout.serpentine && size.rows > 1 ? [] : rows[0]" :key="column">
            {{ pitchPx >= 44 ? 'LED' : '' }}{{ led?.channel }}
          </span>
        </div>
        <div class="chips" aria-hidden="true">
          <span v-for="(leds, row) in rows" :key="row" :class="{ ic: pitchPx >= 32 }">{{
            leds[0] && (chipDesignator(layout, leds[0].chip) ?? `#${leds[0].chip}`)
          }}</span>
        </div>
        <div
          ref="grid"
          class="grid"
          :class="mode"
          @pointerdown="press"
          @pointermove="move"
          @lostpointercapture="stroke = undefined"
          @keydown="onKey"
        >
          <LedRow
            v-for="(leds, row) in rows"
            :key="row"
            :leds
            :lights="leds.map(lightOf).join('')"
            :marked="markedPlaces"
            :mode
            :tab-column="row === tabStop.row ? tabStop.column : undefined"
          />
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.led-matrix {
  flex: auto;
  min-height: 200px;
  contain: strict;
}
.scroller {
  position: absolute;
  inset: 0;
  display: flex;
  overflow: auto;
  border-radius: inherit;
  outline-offset: -2px;
}
.silk {
  display: grid;
  flex: none;
  grid-template: 20px auto / 52px auto;
  margin: auto;
  padding: 4px 26px 20px 10px;
  font-size: var(--text-xs);
}
.channels {
  display: grid;
  grid-area: 1 / 2;
  grid-template-columns: repeat(var(--columns), var(--pitch));
  text-align: center;
}
.chips {
  display: grid;
  grid-area: 2 / 1;
  grid-auto-rows: var(--pitch);
  place-items: center end;
  padding-right: var(--space-2);
  line-height: 1;
}
.ic {
  width: 38px;
  height: 18px;
}
/* The silkscreen line opens before every chip's eight LEDs. */
.grid {
  display: grid;
  grid-area: 2 / 2;
  grid-auto-rows: var(--pitch);
  grid-template-columns: repeat(var(--columns), var(--pitch));
  box-shadow:
    1px 0 #3d6b5c,
    0 1px #3d6b5c,
    0 -1px #3d6b5c;
  background: linear-gradient(to right, #3d6b5c 1px, transparent 0) 0 0 / calc(8 * var(--pitch)) 100%;
}
.grid.draw {
  touch-action: none;
}
</style>
