<script setup lang="ts">
import { Activity, Download, FolderOpen, LoaderCircle, RefreshCw } from '@lucide/vue'
import { refDebounced } from '@vueuse/core'
import { computed, watch } from 'vue'
import type { DecodeVerdict } from '@shared/signals/api'
import EmptyState from '../components/EmptyState.vue'
import NoticeBar from '../components/NoticeBar.vue'
import { attempt } from '../components/toasts'
import ViewPage from '../components/ViewPage.vue'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { useShell } from '../shell/store'
import DecodeSettings from './DecodeSettings.vue'
import FindingsPanel from './FindingsPanel.vue'
import PicturePanel from './PicturePanel.vue'
import { pickCapture, useSignals } from './store'
import WavePanel from './WavePanel.vue'

/** A bus that keeps the rules is no verdict on the board, so it gets no green. */
const TONES = { clean: null, untimed: null, violations: 'fail', inconclusive: 'warn', empty: 'warn' } as const

const [shell, topics, signals] = [useShell(), useTopics(), useSignals()]
const progress = computed(() => topics.signals.progress)
/** Work that is over in a moment shows no bar. */
const isLong = refDebounced(
  computed(() => progress.value !== null),
  200,
)
/** A bench on which nothing has moved has nothing to show. */
const summary = computed(() => {
  const { summary } = signals
  return summary?.origin === 'bench' && summary.channels.every(({ edges }) => edges === 0) ? null : summary
})
const report = computed(() => summary.value?.report)
const tone = computed(() => {
  const verdict: DecodeVerdict = report.value?.verdict ?? 'empty'
  return verdict === 'clean' && report.value?.doubtfulCount ? 'warn' : TONES[verdict]
})

function openBench(): void {
  shell.go('signals')
  void signals.openBench(summary.value?.origin === 'bench' ? summary.value.settings.part : undefined)
}

async function openFile(): Promise<void> {
  const files = await pickCapture()
  if (files.length) shell.droppedFiles = files
}

/** Coming to the view shows the bench's latest, but does not take away a file or a step that is being studied. */
async function enter(): Promise<void> {
  if (shell.droppedFiles || shell.query.run || progress.value || !shell.connected) return
  const { revision } = topics.signals
  const origin = (await attempt(() => call('signals.summary')))?.origin ?? 'bench'
  if (origin === 'bench' && !progress.value && revision === topics.signals.revision) await signals.openBench()
}

void enter()
watch(
  () => shell.droppedFiles,
  (files) => {
    if (!files) return
    shell.droppedFiles = null
    shell.go('signals')
    void signals.importFiles(files)
  },
  { immediate: true },
)
watch(
  () => shell.query,
  ({ run, step, stations }) =>
    shell.view === 'signals' && run && signals.openStep(Number(run), Number(step ?? 0), stations === 'all'),
  { immediate: true },
)
</script>

<template>
  <ViewPage title="Signals" :subtitle="summary?.title">
    <template #actions>
      <button :disabled="!shell.connected" @click="openBench"><RefreshCw />Latest from the bench</button>
      <button @click="openFile"><FolderOpen />Open a capture</button>
      <button :disabled="!summary || signals.exporting" @click="signals.save('vcd')">
        <LoaderCircle v-if="signals.exporting" class="spin" /><Download v-else />Export VCD
      </button>
      <button :disabled="!report?.frameCount || signals.exporting" @click="signals.save('csv')">
        <Download />Export frames
      </button>
    </template>

    <NoticeBar v-if="progress && isLong">
      <label class="row">
        <span class="truncate work">{{ progress.label }}</span>
        <progress class="grow" :value="progress.fraction" />
      </label>
      <template #actions><button class="small" @click="attempt(() => call('signals.cancel'))">Cancel</button></template>
    </NoticeBar>
    <NoticeBar v-if="signals.error" tone="fail">
      {{ signals.error }}
      <template #actions><button class="small" @click="signals.error = ''">Dismiss</button></template>
    </NoticeBar>

    <template v-if="summary">
      <div class="row end fixed outcome">
        <DecodeSettings :summary />
        <component :is="tone ? NoticeBar : 'div'" class="verdict" v-bind="tone ? { tone } : { role: 'status' }">
          <strong>{{ report?.headline ?? summary.problem }}</strong>
          <p v-if="report?.notes.length" class="notes" tabindex="0">{{ report.notes.join(' ') }}</p>
          <p v-else-if="!report && summary.part" class="notes">Choose each channel's signal beside its waveform.</p>
        </component>
      </div>
      <WavePanel :summary />
      <div v-if="report" class="panes results">
        <FindingsPanel :summary :report />
        <PicturePanel />
      </div>
    </template>
    <EmptyState v-else :icon="Activity" title="No pin activity yet">
      Drive a chip in its view and its edges show here. Or drop a logic analyser's or a scope's capture on the window:
      VCD, a sigrok session or CSV, in one file or one for each channel.
    </EmptyState>
  </ViewPage>
</template>

<style scoped>
.work {
  max-width: 50%;
}
.outcome {
  gap: var(--space-3);
}
.outcome .verdict {
  flex: 1;
  padding-block: var(--space-1);
}
.notes {
  max-height: 5lh;
  overflow: auto;
  font-size: var(--text-sm);
}
.results {
  flex-basis: 0;
  grid-template-columns: 3fr 2fr;
  min-height: 220px;
}
</style>
