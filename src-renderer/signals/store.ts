import { defineStore } from 'pinia'
import { ref, shallowRef, toRef, watch } from 'vue'
import type { CaptureSummary, ChipPicture, DecodeSettings } from '@shared/signals/api'
import { useAction } from '../components/action'
import { pickFiles, saveFile } from '../components/files'
import { attempt } from '../components/toasts'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { newestOnly } from './newest'
import { upload } from './upload'
import { fitted, type Viewport } from './viewport'

/** Several files are the channels of one capture. */
export const pickCapture = (): Promise<File[]> => pickFiles('.vcd,.sr,.csv,.txt,.tsv')

export const useSignals = defineStore('signals', () => {
  const topics = useTopics()
  const summary = shallowRef<CaptureSummary | null>(null)
  const opening = useAction()
  const viewport = shallowRef<Viewport>({ fromNs: 0, spanNs: 1 })
  const cursorsNs = shallowRef<number[]>([])
  const selectedFrame = ref<number | null>(null)
  const picture = shallowRef<ChipPicture | null>(null)
  const saving = useAction()
  /** Settings that the summary does not show yet. A further change builds on them, since it cancels their decoding. */
  const asked = shallowRef<DecodeSettings>()
  let unanswered = 0

  const loadPicture = newestOnly(async () => {
    picture.value = summary.value?.report ? await call('signals.picture', { frame: selectedFrame.value }) : null
  })
  const loadSummary = newestOnly(async () => {
    const [last, next] = [summary.value, await call('signals.summary')]
    const isSameStretch = (['title', 'startNs', 'endNs', 'chip'] as const).every((key) => last?.[key] === next?.[key])
    summary.value = next
    if (unanswered === 0) asked.value = undefined
    selectedFrame.value = null
    if (next && !(isSameStretch && last?.report)) {
      viewport.value = fitted(next.focus.fromNs, next.focus.toNs)
      cursorsNs.value = []
    }
    loadPicture()
  })
  watch(() => topics.signals.revision, loadSummary, { immediate: true })
  watch(selectedFrame, loadPicture)

  async function configure(changes: DecodeSettings): Promise<void> {
    const settings = (asked.value = { ...(asked.value ?? summary.value?.settings), ...changes })
    unanswered++
    try {
      await call('signals.configure', settings)
    } catch (failure) {
      if (asked.value === settings) asked.value = undefined
      throw failure
    } finally {
      unanswered--
    }
  }

  async function uploadAll([first, ...others]: File[]): Promise<void> {
    let id = await upload(first)
    for (const file of others) id = await upload(file, id)
    await call('signals.endImport', { id })
  }

  async function download(format: 'vcd' | 'csv'): Promise<void> {
    const name = (summary.value?.title ?? '').replace(/\.(vcd|sr|csv|txt)$/i, '').replace(/[^\p{L}\d._-]+/gu, '-')
    const id = await call('signals.beginExport', { format })
    const parts: Blob[] = []
    for (let text; (text = await call('signals.exportChunk', { id })) !== null;) parts.push(new Blob([text]))
    saveFile(format === 'vcd' ? `${name}.vcd` : `${name}-frames.csv`, new Blob(parts))
  }

  return {
    summary,
    /** Why the last capture or setting was not taken. It stays, since it names a line to look at. */
    error: toRef(opening, 'error'),
    viewport,
    cursorsNs,
    selectedFrame,
    picture,
    exporting: toRef(saving, 'busy'),
    asked,
    openBench: (part?: string) => opening.run(() => call('signals.openBench', { part })),
    openStep: (run: number, step: number, allStations: boolean) =>
      opening.run(() => call('signals.openStep', { run, step, allStations })),
    importFiles: (files: File[]) => opening.run(() => uploadAll(files)),
    configure: (changes: DecodeSettings) => opening.run(() => configure(changes)),
    save: (format: 'vcd' | 'csv') => saving.run(() => attempt(() => download(format))),
  }
})
