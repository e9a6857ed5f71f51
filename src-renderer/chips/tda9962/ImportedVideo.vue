<!-- Opens a capture of the video outputs, and says what it shows of the chip. -->
<script setup lang="ts">
import { Download, FolderOpen } from '@lucide/vue'
import { computed, ref } from 'vue'
import { significant } from '@shared/values/format'
import { saveFile } from '../../components/files'
import PanelCard from '../../components/PanelCard.vue'
import { attempt } from '../../components/toasts'
import { call } from '../../link/api'
import { useShell } from '../../shell/store'
import { pickCapture, useSignals } from '../../signals/store'
import { useCcdStore } from './store'

const [shell, signals, store] = [useShell(), useSignals(), useCcdStore()]
const hasTried = ref(false)
const video = computed(() => store.captured?.video)

async function open(): Promise<void> {
  const files = await pickCapture()
  if (files.length === 0) return
  hasTried.value = false
  await signals.importFiles(files)
  if (!signals.error) await signals.configure({ part: 'tda9962', map: undefined, sampleRate: undefined })
  hasTried.value = true
}

async function exportSimulated(): Promise<void> {
  const { scene, peakMv } = store
  const vcd = await attempt(() => call('ccd.exportVideo', { scene, peakMv }))
  if (vcd) saveFile(`simulated-video-${scene}.vcd`, vcd)
}
</script>

<template>
  <PanelCard title="Captured video" :source="store.captured && (store.captured.isSimulated ? 'simulated' : 'imported')">
    <p v-if="hasTried && signals.error" class="problem" role="alert">{{ signals.error }}</p>
    <template v-if="store.captured && video">
      <label class="row">
        <input v-model="store.showsImported" type="checkbox" />
        <span class="truncate" :title="store.captured.title">Show {{ store.captured.title }}</span>
      </label>
      <p class="hint">
        {{ video.pixels }} pixels at {{ significant(video.pixelHertz / 1e6) }} MHz.
        <template v-if="video.blackLevel !== null">
          Black is at {{ video.blackLevel }}{{ video.clampCode === null ? '' : `, for clamp code ${video.clampCode}` }}.
        </template>
      </p>
      <ul class="stack tight plain-list" aria-label="Video findings">
        <li v-for="{ message, doubtful } in video.findings" :key="message">
          <span class="tag" :class="doubtful ? 'tone-warn' : 'tone-fail'">{{ doubtful ? 'doubtful' : 'fault' }}</span>
          {{ message }}.
        </li>
        <li v-if="video.unjudged.length">
          <span class="tag tone-warn">not judged</span>
          {{ video.whyUnjudged }}
        </li>
        <li v-else-if="video.findings.length === 0">No output is stuck or bridged.</li>
      </ul>
    </template>
    <p v-else-if="hasTried && !signals.error" class="problem" role="alert">
      That capture has no channels called PCLK and ADC0 to ADC11. <a href="#/signals">Assign them in Signals.</a>
    </p>
    <p v-else class="hint">A logic analyser's capture of PCLK and ADC0 to ADC11 shows in the charts.</p>
    <div class="row">
      <button class="small" @click="open"><FolderOpen />Open a capture</button>
      <button v-if="shell.simulated" class="small" title="Save the simulated outputs as a VCD" @click="exportSimulated">
        <Download />Export
      </button>
    </div>
  </PanelCard>
</template>
