import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import type { Scene } from '@shared/chips/tda9962/video'
import { useSignals } from '../../signals/store'

/** What the CCD view keeps while another view is shown. */
export const useCcdStore = defineStore('ccd', () => {
  const signals = useSignals()
  const showsImported = ref(true)
  /** The video in the capture that Signals has open. */
  const captured = computed(() => {
    const { title = '', report, timeBase } = signals.summary ?? {}
    return report?.video && { title, video: report.video, isSimulated: timeBase === 'simulated' }
  })
  watch(captured, () => (showsImported.value = true))
  const imported = computed(() => (showsImported.value ? captured.value : undefined))
  return { scene: ref<Scene>('bars'), peakMv: ref(240), showsImported, captured, imported }
})
