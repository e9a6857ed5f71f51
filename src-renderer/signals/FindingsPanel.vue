<!-- The frames, the violations and each rule's worst margin. Choosing a row shows its place in the waveforms. -->
<script setup lang="ts">
import { refDebounced } from '@vueuse/core'
import { computed, ref, shallowRef, watch } from 'vue'
import type { CaptureSummary, DecodeReport, Mark, Page } from '@shared/signals/api'
import type { Frame } from '@shared/signals/trace'
import { instantsOf, ruleStanding } from '@shared/signals/trace-format'
import { formatDuration } from '@shared/values/format'
import SegmentedControl from '../components/inputs/SegmentedControl.vue'
import PanelCard from '../components/PanelCard.vue'
import { call } from '../link/api'
import PagedTable from './PagedTable.vue'
import { useSignals } from './store'
import { centredOn, fitted } from './viewport'

/** An interval is shown this many times as wide as it or its limit, whichever is longer. */
const SURROUNDINGS = 16
/** Rows are of one height. A longer word is whole in the tooltip and in the export. */
const LONG_WORD = /(\w{32})\w+/

const props = defineProps<{ summary: CaptureSummary; report: DecodeReport }>()

const signals = useSignals()
const tab = ref<'frames' | 'marks' | 'margins'>('frames')
const typed = ref('')
const search = refDebounced(typed, 150)
const chosenMark = shallowRef<Mark>()
const hasTimes = computed(() => props.summary.period.ns !== null)
const instant = computed(() => instantsOf(props.summary, props.summary.period))
const tabs = computed(() => {
  const { frameCount, violationCount, doubtfulCount } = props.report
  return [
    { value: 'frames', label: `Frames (${frameCount})` },
    { value: 'marks', label: `Violations (${violationCount}${doubtfulCount ? `, ${doubtfulCount} doubtful` : ''})` },
    { value: 'margins', label: 'Margins' },
  ] as const
})
const loadFrames = (offset: number, limit: number): Promise<Page<Frame & { index: number }>> =>
  call('signals.frames', { search: search.value, offset, limit })
const loadMarks = (offset: number, limit: number): Promise<Page<Mark>> => call('signals.marks', { offset, limit })

function showFrame({ index, startNs, endNs }: Frame & { index: number }): void {
  const { spanNs } = signals.viewport
  signals.selectedFrame = index
  signals.viewport = endNs > startNs ? fitted(startNs, endNs) : centredOn(startNs, spanNs)
}

function showInterval(endNs: number, lengthNs?: number, limitNs = 0): void {
  const spanNs = lengthNs === undefined ? signals.viewport.spanNs : SURROUNDINGS * Math.max(lengthNs, limitNs)
  signals.viewport = centredOn(endNs, spanNs)
  signals.cursorsNs = lengthNs === undefined ? [] : [endNs - lengthNs, endNs]
}

function showMark(mark: Mark): void {
  chosenMark.value = mark
  showInterval(mark.timeNs, mark.measuredNs, mark.limitNs)
}

watch(
  () => props.report,
  ({ violationCount }) => (tab.value = violationCount ? 'marks' : tab.value === 'marks' ? 'frames' : tab.value),
  { immediate: true },
)
</script>

<template>
  <PanelCard flush>
    <div class="row fixed tools">
      <SegmentedControl v-model="tab" label="List" :options="tabs" />
      <input
        v-if="tab === 'frames'"
        v-model="typed"
        type="search"
        maxlength="200"
        aria-label="Search the frames"
        placeholder="Search the frames"
      />
    </div>

    <PagedTable
      v-if="tab === 'frames'"
      label="Frames"
      :load="loadFrames"
      :depends-on="[report, search]"
      :is-chosen="({ index }) => index === signals.selectedFrame"
      :reveal="search ? null : (signals.selectedFrame ?? summary.focus.frame)"
      :empty="search ? 'No frame matches the search.' : 'No frame was decoded.'"
      @choose="showFrame"
    >
      <template #head>
        <th class="number">No.</th>
        <th v-if="hasTimes" class="number">Start</th>
        <th class="wide">Frame</th>
      </template>
      <template #default="{ row }">
        <td class="number muted">{{ row.index + 1 }}</td>
        <td v-if="hasTimes" class="number">{{ instant(row.startNs) }}</td>
        <td class="wide" :title="row.summary">{{ row.summary.replace(LONG_WORD, '$1…') }}</td>
      </template>
    </PagedTable>

    <PagedTable
      v-else-if="tab === 'marks'"
      label="Violations"
      :load="loadMarks"
      :depends-on="[report]"
      :is-chosen="(mark) => mark === chosenMark"
      empty="No violation was found. Margins shows which timing rules were checked."
      @choose="showMark"
    >
      <template #head>
        <th v-if="hasTimes" class="number">Edge</th>
        <th>Signal</th>
        <th>Rule</th>
        <th class="wide">What happened</th>
      </template>
      <template #default="{ row }">
        <td v-if="hasTimes" class="number">{{ instant(row.timeNs) }}</td>
        <td>{{ row.signal }}</td>
        <td>
          <span class="tag" :class="row.doubtful ? 'tone-warn' : 'tone-fail'"
            >{{ row.rule }}{{ row.doubtful ? ', doubtful' : '' }}</span
          >
        </td>
        <td class="wide">{{ row.message }}</td>
      </template>
    </PagedTable>

    <div v-else class="scrolls grow" tabindex="0">
      <table aria-label="Margins">
        <thead class="sticky">
          <tr>
            <th>Rule</th>
            <th class="wide">What it times</th>
            <th class="number">Limit</th>
            <th class="number">Worst</th>
            <th class="number">Margin</th>
            <th>Result</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="margin in report.margins" :key="margin.rule + margin.bound">
            <th scope="row">{{ margin.rule }}</th>
            <td class="wide muted">{{ margin.description }}</td>
            <td class="number">{{ margin.bound === 'min' ? '≥' : '≤' }} {{ formatDuration(margin.limitNs) }}</td>
            <td class="number">
              <button
                v-if="margin.worst"
                class="small quiet place"
                title="Show it"
                @click="showInterval(margin.worst.timeNs, margin.worst.measuredNs, margin.limitNs)"
              >
                {{ formatDuration(margin.worst.measuredNs) }}
              </button>
            </td>
            <td class="number">{{ margin.worst && formatDuration(margin.worst.marginNs) }}</td>
            <td>
              <span class="tag" :class="`tone-${ruleStanding(margin).tone}`">{{ ruleStanding(margin).text }}</span>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </PanelCard>
</template>

<style scoped>
.tools {
  justify-content: space-between;
  padding: 6px var(--space-3);
  border-bottom: 1px solid var(--border);
}
th,
td {
  padding-block: 3px;
  white-space: nowrap;
}
.wide {
  width: 100%;
  white-space: normal;
}
button.small.place {
  height: 20px;
  padding: 0;
  color: var(--accent);
  font-size: inherit;
  text-decoration: underline;
}
</style>
