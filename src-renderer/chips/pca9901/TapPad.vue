<!-- Records a rhythm from the space bar, or from the pointer on the pad. A click or Enter begins it. -->
<script setup lang="ts">
import { Keyboard } from '@lucide/vue'
import { useTimeoutFn } from '@vueuse/core'
import { computed, ref, useTemplateRef } from 'vue'
import { MAX_ELEMENTS, OFF_TIME, type BlinkElement } from '@shared/chips/pca9901/facts'
import { Rhythm } from './rhythm'

const emit = defineEmits<{ tapped: [elements: BlinkElement[]] }>()

const pad = useTemplateRef('pad')
const rhythm = ref<Rhythm>()
const silence = useTimeoutFn(() => finish(performance.now()), OFF_TIME.max, { immediate: false })
const advice = computed(() => {
  if (!rhythm.value) return 'Tap a rhythm on the space bar'
  const { held, elements } = rhythm.value
  if (held) return `Flash ${elements.length + 1} of ${MAX_ELEMENTS}`
  if (!silence.isPending.value) return 'Hold Space for each flash'
  return elements.length === MAX_ELEMENTS - 1 ? 'Tap once more to end the pause' : 'Space again, or Enter to finish'
})

function finish(timeMs: number): void {
  silence.stop()
  rhythm.value?.end(timeMs)
  if (rhythm.value?.elements.length) emit('tapped', rhythm.value.elements)
  rhythm.value = undefined
}

function press({ timeStamp }: Event): void {
  silence.stop()
  rhythm.value?.press(timeStamp)
  if (rhythm.value?.full) finish(timeStamp)
}

function release({ timeStamp }: Event): void {
  if (!rhythm.value?.held) return
  rhythm.value.release(timeStamp)
  silence.start()
}

function onPointer(event: PointerEvent): void {
  pad.value?.focus()
  pad.value?.setPointerCapture(event.pointerId)
  if (rhythm.value) press(event)
  else rhythm.value = new Rhythm()
}
</script>

<template>
  <button
    ref="pad"
    class="tap-pad"
    :class="{ primary: rhythm?.held }"
    :aria-pressed="rhythm !== undefined"
    @keydown.space.prevent="$event.repeat || press($event)"
    @keyup.space.prevent="release"
    @keydown.enter.prevent="rhythm ? finish($event.timeStamp) : (rhythm = new Rhythm())"
    @pointerdown="onPointer"
    @pointerup="release"
    @blur="finish($event.timeStamp)"
  >
    <Keyboard /> {{ advice }}
  </button>
</template>

<style scoped>
.tap-pad {
  width: 250px;
  touch-action: none;
}
</style>
