<!-- The waveforms. Drag or use the arrow keys to pan, the wheel or + and − to zoom, and click to place a cursor. -->
<script setup lang="ts">
import { useDevicePixelRatio, useElementSize } from '@vueuse/core'
import { computed, shallowRef, useTemplateRef, watch, watchPostEffect } from 'vue'
import type { CaptureSummary, Tile } from '@shared/signals/api'
import { palette } from '../components/palette'
import { call } from '../link/api'
import { drawScene, FRAMES_TOP_PX, lanePx, LANES_TOP_PX } from './draw'
import type { Lane } from './lanes'
import { newestOnly } from './newest'
import { useSignals } from './store'
import { edgesOf, fitted, nearest, panned, tileFor, tileServes, zoomed, type Viewport } from './viewport'

const REACH_PX = 7
const CLICK_PX = 3

const props = defineProps<{ summary: CaptureSummary; lanes: Lane[] }>()

const signals = useSignals()
const canvas = useTemplateRef('canvas')
const { width } = useElementSize(canvas)
const { pixelRatio } = useDevicePixelRatio()
const loaded = shallowRef<{ tile: Tile; summary: CaptureSummary }>()
const tile = computed(() => (loaded.value?.summary === props.summary ? loaded.value.tile : null))
const heightPx = computed(() => LANES_TOP_PX + props.lanes.length * lanePx(props.lanes) + 4)
const hasTimes = computed(() => props.summary.period.ns !== null)
let drag: { x: number; viewport: Viewport; cursor: number; moved: boolean } | undefined

const loadTile = newestOnly(async () => {
  const { summary } = props
  if (width.value < 1 || (tile.value && tileServes(tile.value, signals.viewport, width.value))) return
  const answer = await call('signals.tile', tileFor(signals.viewport, width.value))
  // The bench may already hold a capture with fewer channels. Its summary is on the way, and asks again.
  if (answer.waves.length >= summary.channels.length) loaded.value = { tile: answer, summary }
})
watch([() => signals.viewport, () => props.summary, width], loadTile)

watchPostEffect(() => {
  const pen = canvas.value?.getContext('2d', { alpha: false })
  if (!pen || width.value < 1) return
  const size = {
    width: Math.round(width.value * pixelRatio.value),
    height: Math.round(heightPx.value * pixelRatio.value),
  }
  if (pen.canvas.width !== size.width || pen.canvas.height !== size.height) Object.assign(pen.canvas, size)
  pen.setTransform(pixelRatio.value, 0, 0, pixelRatio.value, 0, 0)
  drawScene(pen, {
    viewport: signals.viewport,
    extent: props.summary,
    hasTimes: hasTimes.value,
    tile: tile.value,
    lanes: props.lanes,
    selectedFrame: signals.selectedFrame,
    cursorsNs: signals.cursorsNs,
    colours: palette.value,
    widthPx: width.value,
    heightPx: heightPx.value,
  })
})

const timeAt = (x: number): number => signals.viewport.fromNs + (x / width.value) * signals.viewport.spanNs
const reachNs = (): number => (REACH_PX / width.value) * signals.viewport.spanNs
const edges = (lanes: Lane[]): number[] => (tile.value ? edgesOf(tile.value, lanes) : [])
const pan = (share: number): Viewport => (signals.viewport = panned(signals.viewport, share, props.summary))
const zoom = (factor: number, anchor = 0.5): Viewport =>
  (signals.viewport = zoomed(signals.viewport, factor, anchor, props.summary))
const showAll = (): Viewport => (signals.viewport = fitted(props.summary.startNs, props.summary.endNs))
defineExpose({ zoom, showAll })

function placeCursor(cursor: number, timeNs: number | undefined): void {
  if (!hasTimes.value || timeNs === undefined) return
  signals.cursorsNs = Object.assign([...signals.cursorsNs], { [Math.min(cursor, signals.cursorsNs.length)]: timeNs })
}

/** The nearest edge of the lane under the pointer, if it is close. */
function snapped({ offsetX, offsetY }: PointerEvent): number {
  const lane = props.lanes[Math.floor((offsetY - LANES_TOP_PX) / lanePx(props.lanes))]
  return nearest(edges(lane ? [lane] : props.lanes), timeAt(offsetX), reachNs()) ?? timeAt(offsetX)
}

function press(event: PointerEvent): void {
  if (event.button !== 0) return
  canvas.value?.setPointerCapture(event.pointerId)
  const cursor = signals.cursorsNs.indexOf(nearest(signals.cursorsNs, timeAt(event.offsetX), reachNs()) ?? NaN)
  drag = { x: event.clientX, viewport: signals.viewport, cursor, moved: false }
}

function move(event: PointerEvent): void {
  if (!drag || !(drag.moved ||= Math.abs(event.clientX - drag.x) > CLICK_PX)) return
  if (drag.cursor >= 0) placeCursor(drag.cursor, snapped(event))
  else signals.viewport = panned(drag.viewport, (drag.x - event.clientX) / width.value, props.summary)
}

function release(event: PointerEvent): void {
  const isClick = drag && !drag.moved
  drag = undefined
  if (!isClick) return
  const { cursorsNs } = signals
  if (event.offsetY >= FRAMES_TOP_PX && event.offsetY < LANES_TOP_PX) selectFrameAt(timeAt(event.offsetX))
  else if (cursorsNs.length < 2) placeCursor(cursorsNs.length, snapped(event))
  else placeCursor(cursorsNs.indexOf(nearest(cursorsNs, timeAt(event.offsetX)) as number), snapped(event))
}

function selectFrameAt(timeNs: number): void {
  const within = (slackNs: number): Tile['frames'][number] | undefined =>
    tile.value?.frames.findLast(({ startNs, endNs }) => timeNs >= startNs - slackNs && timeNs <= endNs + slackNs)
  const span = within(0) ?? within(reachNs())
  if (span && span.count > 1) signals.viewport = fitted(span.startNs, span.endNs)
  else signals.selectedFrame = span?.index ?? null
}

function turn({ deltaX, deltaY, offsetX }: WheelEvent): void {
  if (Math.abs(deltaX) > Math.abs(deltaY)) pan(deltaX / width.value)
  else zoom(Math.exp(deltaY / 400), offsetX / width.value)
}

/** To the next edge or, with Shift, the one before. A cursor that is out of sight comes to the middle. */
function stepCursor(cursor: number, backwards: boolean): void {
  const [timeNs, all] = [signals.cursorsNs[cursor], edges(props.lanes)]
  const isShown = timeNs >= timeAt(0) && timeNs <= timeAt(width.value)
  if (!isShown) return placeCursor(cursor, nearest(all, timeAt(width.value / 2)))
  placeCursor(cursor, backwards ? all.findLast((each) => each < timeNs) : all.find((each) => each > timeNs))
}

function type(event: KeyboardEvent): void {
  const keys: Record<string, (() => unknown) | undefined> = {
    arrowleft: () => pan(-0.2),
    arrowright: () => pan(0.2),
    '+': () => zoom(0.5),
    '=': () => zoom(0.5),
    '-': () => zoom(2),
    home: showAll,
    a: () => stepCursor(0, event.shiftKey),
    b: () => stepCursor(1, event.shiftKey),
    delete: () => (signals.cursorsNs = []),
  }
  const act = keys[event.key.toLowerCase()]
  if (!act || event.ctrlKey || event.metaKey || event.altKey) return
  event.preventDefault()
  act()
}
</script>

<template>
  <canvas
    ref="canvas"
    role="application"
    tabindex="0"
    aria-label="Waveforms. Arrow keys pan, plus and minus zoom, Home shows all, A and B step the cursors from edge to edge."
    :style="{ height: `${heightPx}px` }"
    @pointerdown="press"
    @pointermove="move"
    @pointerup="release"
    @pointercancel="drag = undefined"
    @wheel.prevent="turn"
    @keydown="type"
  />
</template>

<style scoped>
canvas {
  display: block;
  width: 100%;
  outline-offset: -2px;
  cursor: crosshair;
  touch-action: none;
}
</style>
