<script setup lang="ts">
import { formatElements } from '@shared/chips/pca9901/facts'
import type { ChipPicture } from '@shared/signals/api'
import BlinkTimeline from './BlinkTimeline.vue'

defineProps<{ picture: Extract<ChipPicture, { chip: 'blink' }> }>()
</script>

<template>
  <p>
    Mode: <strong>{{ picture.mode.replace('-', ' ') }}</strong>
  </p>
  <BlinkTimeline v-if="picture.elements?.length" :elements="picture.elements" />
  <p class="hint">
    <template v-if="!picture.elements">The stored pattern is not known: no training has been seen yet.</template>
    <template v-else-if="picture.elements.length"
      >Stored, as ON/OFF: {{ formatElements(picture.elements) }} ms.</template
    >
    <template v-else>No pattern is stored.</template>
  </p>
</template>
