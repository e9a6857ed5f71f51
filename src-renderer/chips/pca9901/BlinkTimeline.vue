<!-- A blink sequence to scale, with `stored` in a second lane. When `editable`, its edges drag or take the arrow keys. -->
<script setup lang="ts">
import { computed, shallowRef, useTemplateRef } from 'vue'
import {
  formatElements,
  OFF_STEP_MS,
  OFF_TIME,
  ON_STEP_MS,
  ON_TIME,
  sequenceMs,
  type BlinkElement,
} from '@shared/chips/pca9901/facts'
import { formatDuration } from '@shared/values/format'
import { clamp } from '../../components/inputs/grid-keys'
import { axisTicksMs, spansOf, type Span } from './time-axis'

const FIELDS = {
  onMs: { name: 'ON', range: ON_TIME, stepMs: ON_STEP_MS },
  offMs: { name: 'OFF', range: OFF_TIME, stepMs: OFF_STEP_MS },
}
const KEY_STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
}

const props = defineProps<{ elements: BlinkElement[]; stored?: BlinkElement[]; editable?: boolean }>()
const emit = defineEmits<{ edit: [element: number, field: keyof BlinkElement, ms: number] }>()

const axis = useTemplateRef('axis')
/** The scale holds still during a drag, so that the edge stays under the pointer. */
const drag = shallowRef<{ ticksMs: number[]; fromX: number; fromMs: number }>()
const ticksMs = computed(() => drag.value?.ticksMs ?? axisTicksMs(sequenceMs(props.elements)))
const reachMs = computed(() => ticksMs.value[ticksMs.value.length - 1])
const lanes = computed(() =>
  props.stored
    ? [
        { name: 'Asked', elements: props.elements },
        { name: 'Will store', elements: props.stored },
      ]
    : [{ name: '', elements: props.elements }],
)

const share = (ms: number): string => `${(100 * ms) / reachMs.value}%`

function resize({ element, field }: Span, ms: number): void {
  const { min, max } = FIELDS[field].range
  emit('edit', element, field, clamp(Math.round(ms), min, max))
}

function grab(event: PointerEvent, span: Span): void {
  drag.value = { ticksMs: ticksMs.value, fromX: event.clientX, fromMs: span.lengthMs }
  ;(event.target as HTMLElement).setPointerCapture(event.pointerId)
}

function move(event: PointerEvent, span: Span): void {
  if (!drag.value || !axis.value) return
  resize(span, drag.value.fromMs + ((event.clientX - drag.value.fromX) / axis.value.clientWidth) * reachMs.value)
}

function onKey(event: KeyboardEvent, span: Span): void {
  const steps = KEY_STEPS[event.key]
  if (!steps) return
  event.preventDefault()
  resize(span, span.lengthMs + steps * FIELDS[span.field].stepMs)
}
</script>

<template>
  <div
    class="blink-timeline fixed"
    :class="{ named: stored }"
    role="group"
    :aria-label="`Blink sequence in ms: ${formatElements(elements) || 'dark'}`"
  >
    <div v-for="(lane, laneIndex) in lanes" :key="lane.name" class="lane" :class="{ second: laneIndex > 0 }">
      <span class="name hint">{{ lane.name }}</span>
      <span v-if="lane.elements.length === 0" class="span offMs" style="width: 100%"><span>Dark</span></span>
      <template v-for="span in spansOf(lane.elements)" :key="`${span.element}${span.field}`">
        <span class="span" :class="span.field" :style="{ left: share(span.startMs), width: share(span.lengthMs) }">
          <span>{{ span.lengthMs }}</span>
        </span>
        <span
          v-if="editable && laneIndex === 0"
          class="edge"
          :class="span.field"
          :style="{ left: share(span.startMs + span.lengthMs) }"
          role="slider"
          tabindex="0"
          :aria-label="`End of ${FIELDS[span.field].name} time ${span.element + 1}`"
          :aria-valuenow="span.lengthMs"
          :aria-valuemin="FIELDS[span.field].range.min"
          :aria-valuemax="FIELDS[span.field].range.max"
          @pointerdown="grab($event, span)"
          @pointermove="move($event, span)"
          @lostpointercapture="drag = undefined"
          @keydown="onKey($event, span)"
        />
      </template>
    </div>
    <div ref="axis" class="axis hint" aria-hidden="true">
      <span v-for="tickMs in elements.length > 0 ? ticksMs : []" :key="tickMs" :style="{ left: share(tickMs) }">
        {{ tickMs === 0 ? 0 : formatDuration(tickMs * 1e6) }}
      </span>
    </div>
  </div>
</template>

<style scoped>
.blink-timeline {
  width: 100%;
  padding: 0 var(--space-5);
  overflow: hidden;
  user-select: none;
}
.named {
  padding-left: 68px;
}
.lane {
  --trace: var(--trace-1);
  position: relative;
  height: 44px;
  margin: 20px 0 10px;
}
.second {
  --trace: var(--trace-2);
  height: 24px;
  margin-top: 30px;
}
.name {
  position: absolute;
  bottom: 0;
  left: -68px;
}
.span {
  position: absolute;
  height: 100%;
  font-size: var(--text-xs);
}
.span span {
  position: absolute;
  left: 50%;
  translate: -50%;
}
.span.onMs {
  border: 2px solid var(--trace);
  border-bottom: 0;
  background: color-mix(in srgb, var(--trace) 22%, transparent);
}
.span.onMs span {
  bottom: calc(100% + 4px);
  font-weight: 600;
}
.span.offMs {
  overflow: hidden;
  border-bottom: 2px solid var(--trace);
}
.span.offMs span {
  bottom: 1px;
  color: var(--text-muted);
}
/* Falling edges are gripped at the top and rising ones at the bottom, so that a short time hides neither. */
.edge {
  position: absolute;
  z-index: 1;
  width: 14px;
  height: 14px;
  margin-left: -7px;
  border: 2px solid var(--trace);
  border-radius: 50%;
  background: var(--surface);
  cursor: ew-resize;
  touch-action: none;
}
.edge:hover {
  background: var(--trace);
}
.edge.onMs {
  top: 2px;
}
.edge.offMs {
  bottom: -6px;
}
.axis {
  position: relative;
  height: 22px;
  border-top: 1px solid var(--border-strong);
  font-size: var(--text-xs);
}
.axis span {
  position: absolute;
  padding-top: 5px;
  background: linear-gradient(var(--border-strong) 0 0) top / 1px 4px no-repeat;
  white-space: nowrap;
  translate: -50%;
}
</style>
