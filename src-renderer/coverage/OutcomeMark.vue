<!-- An outcome as a shape, in text or, with `at`, in a picture. -->
<script setup lang="ts">
import type { Point } from './outline'
import type { Mark } from './sheets'

const TONES = { located: 'tone-pass', caught: 'tone-warn', missed: 'tone-fail', none: 'tone-neutral' }

const { size = 16, at = undefined } = defineProps<{ mark: Mark; size?: number; at?: Point }>()
</script>

<template>
  <svg
    class="fixed"
    :class="TONES[mark]"
    viewBox="-8 -8 16 16"
    :width="size"
    :height="size"
    :x="at && at.x - size / 2"
    :y="at && at.y - size / 2"
    aria-hidden="true"
  >
    <template v-if="mark === 'located'">
      <circle class="soft" r="7.2" />
      <path class="line" d="M-3.4 0.2 L-1 2.6 L3.4 -2.4" />
    </template>
    <template v-else-if="mark === 'caught'">
      <path class="soft" d="M0 -7.4 L7.4 0 L0 7.4 L-7.4 0 Z" />
      <path class="solid" d="M0 -7.4 V7.4 L-7.4 0 Z" />
    </template>
    <template v-else-if="mark === 'missed'">
      <rect class="solid" x="-7.5" y="-7.5" width="15" height="15" rx="2.5" />
      <path class="line reversed" d="M-3.2 -3.2 L3.2 3.2 M3.2 -3.2 L-3.2 3.2" />
    </template>
    <circle v-else class="soft" r="6" stroke-dasharray="2 2.2" />
  </svg>
</template>

<style scoped>
.soft {
  fill: var(--tone-soft);
  stroke: var(--tone);
  stroke-width: 1.2;
  stroke-linejoin: round;
}
.solid {
  fill: var(--tone);
}
.line {
  fill: none;
  stroke: var(--tone);
  stroke-width: 1.8;
  stroke-linecap: round;
  stroke-linejoin: round;
}
.reversed {
  stroke: var(--on-tone);
}
</style>
