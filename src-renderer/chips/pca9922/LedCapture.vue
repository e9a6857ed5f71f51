<script setup lang="ts">
import { ledPlace } from '@shared/chips/pca9922/matrix'
import type { ChipPicture } from '@shared/signals/api'
import LedMatrix from './LedMatrix.vue'

defineProps<{ picture: Extract<ChipPicture, { chip: 'led' }> }>()
</script>

<template>
  <LedMatrix class="grow" :layout="picture.layout" :picture="picture.latches" :marked="picture.errors.map(ledPlace)" />
  <p class="hint">
    {{ picture.latches ? 'The latched outputs.' : 'No whole picture has been latched yet.' }}
    {{ picture.enabled ? 'OE is LOW: they are enabled.' : 'OE is HIGH: every LED is dark at this moment.' }}
    {{ picture.errors.length ? 'Crossed out: open or short, as SDO reported.' : '' }}
  </p>
</template>
