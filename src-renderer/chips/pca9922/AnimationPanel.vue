<script setup lang="ts">
import { Square } from '@lucide/vue'
import { defineStore } from 'pinia'
import { useTemplateRef, watch } from 'vue'
import type { LedState } from '@shared/chips/pca9922/api'
import { FRAME_RATE } from '@shared/chips/pca9922/facts'
import FormField from '../../components/inputs/FormField.vue'
import NumberField from '../../components/inputs/NumberField.vue'
import { hasRefusedField } from '../../components/inputs/refused'
import PanelCard from '../../components/PanelCard.vue'
import { attempt } from '../../components/toasts'
import { call } from '../../link/api'

const props = defineProps<{ animation: LedState['animation'] }>()

/** Kept while another view is shown. */
const store = defineStore('led', { state: () => ({ text: 'Pinbench', fps: 10 }) })()
const panel = useTemplateRef('panel')

function play(animation: LedState['animation']): void {
  const { text, fps } = store
  if (animation && !hasRefusedField(panel.value))
    void attempt(() => (animation === 'walk' ? call('led.walk', { fps }) : call('led.scroll', { text, fps })))
}

watch(
  () => store.fps,
  () => play(props.animation),
  { flush: 'post' },
)
</script>

<template>
  <PanelCard ref="panel" title="Animation">
    <div class="columns">
      <FormField label="Text"
        ><input v-model="store.text" spellcheck="false" @keydown.enter="play('scroll')"
      /></FormField>
      <NumberField v-model="store.fps" label="Rate" :range="FRAME_RATE" />
    </div>
    <div class="columns">
      <button :aria-pressed="animation === 'scroll'" @click="play('scroll')">Scroll</button>
      <button :aria-pressed="animation === 'walk'" @click="play('walk')">Walk</button>
      <button :disabled="!animation" @click="attempt(() => call('led.stop'))"><Square /> Stop</button>
    </div>
  </PanelCard>
</template>
