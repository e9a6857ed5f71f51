<!-- One line and the histogram of all lines: the model's since the last change, and in front of them a capture's. -->
<script setup lang="ts">
import type { Point } from 'chart.js'
import { computed, shallowRef } from 'vue'
import type { CcdSettings } from '@shared/chips/tda9962/registers'
import { ADC_MAX, BLACK_PIXELS, LINE_PIXELS, videoLine, type VideoInput } from '@shared/chips/tda9962/video'
import { axis, series } from '../../components/chart'
import { palette } from '../../components/palette'
import { usePoll } from '../../components/poll'
import ProvenanceTag from '../../components/ProvenanceTag.vue'
import { useShell } from '../../shell/store'
import LineChart from '../LineChart.vue'
import ChartPanel from './ChartPanel.vue'
import { useCcdStore } from './store'
import { VideoStatistics } from './video-statistics'

/** Each turn redraws one chart, so that no frame pays for two. */
const TURN_MS = 120
const TURNS_PER_HISTOGRAM = 4
/** A flat line is all noise, which the full range would hide. */
const FLAT_CODES = 256
const FULL_RANGE_AXIS = axis('ADC code', { min: 0, max: ADC_MAX + 1, ticks: { stepSize: 1024 } })
const SHARE_AXIS = axis('% of pixels', { min: 0 })

type Bins = { firstCode: number; binCodes: number; counts: Iterable<number> }

const props = defineProps<{ settings: CcdSettings }>()

const shell = useShell()
const store = useCcdStore()

const video = computed(() => store.imported?.video)
/** Beside a capture, the model takes the codes that the capture's own serial bus set. */
const input = computed((): VideoInput | string => {
  const { standby, outputsEnabled } = props.settings
  const gainCode = video.value?.gainCode ?? props.settings.gainCode
  const clampCode = video.value?.clampCode ?? props.settings.clampCode
  if (standby && !video.value) return 'In standby the chip converts nothing.'
  if (outputsEnabled === false && !video.value) return 'The digital outputs are disabled.'
  if (gainCode === null || clampCode === null) return 'The gain and the clamp are unknown until written.'
  return { scene: store.scene, peakMv: store.peakMv, gainCode, clampCode }
})
const source = computed(() => (video.value ? 'imported' : shell.sourceOf('modelled')))
const sourceWords = computed(() => (source.value === 'modelled' ? 'modelled preview' : source.value))
const hasModel = computed(() => typeof input.value !== 'string')
const absent = computed(() => (typeof input.value === 'string' && !video.value ? input.value : null))

const line = shallowRef<Point[]>([])
const histogram = shallowRef<{ points: Point[]; noiseLsb: number; clipped: VideoStatistics['clippedPercent'] }>()
const codes = shallowRef({ min: 0, max: ADC_MAX })
let gathered: { input: string; statistics: VideoStatistics } | undefined
let turn = 0

/** `pixels` is the count that stands for 100 %. */
function stepsOf({ firstCode, binCodes, counts }: Bins, pixels: number): Point[] {
  // A bin's edges lie between codes.
  return [...counts, 0].map((count, bin) => ({ x: firstCode - 0.5 + bin * binCodes, y: (100 * count) / pixels }))
}

function showHistogram(statistics: VideoStatistics): void {
  const { firstCode, binCodes, counts, noiseLsb, clippedPercent } = statistics
  // Both histograms give the share of pixels in a bin as wide as the capture's.
  const scale = (video.value?.histogram.binCodes ?? binCodes) / binCodes
  histogram.value = { points: stepsOf(statistics, statistics.pixels / scale), noiseLsb, clipped: clippedPercent }
  const [min, max] = [firstCode - 1, firstCode + counts.length * binCodes]
  if (codes.value.min !== min || codes.value.max !== max) codes.value = { min, max }
}

usePoll(() => {
  if (typeof input.value === 'string') return
  const pixels = videoLine(input.value, Math.random)
  const key = JSON.stringify(input.value)
  if (gathered?.input === key) gathered.statistics.add(pixels)
  else gathered = { input: key, statistics: new VideoStatistics(pixels) }
  if (turn++ % TURNS_PER_HISTOGRAM === 1) showHistogram(gathered.statistics)
  else line.value = Array.from(pixels, (y, x) => ({ x, y }))
}, TURN_MS)

const importedLine = computed(() => video.value?.line.map((y, x) => ({ x, y })))
const importedSteps = computed(() => video.value && stepsOf(video.value.histogram, video.value.pixels))
const figures = computed(() =>
  video.value ? { noiseLsb: video.value.noiseLsb, clipped: video.value.clippedPercent } : histogram.value,
)
const isClipping = computed(() => figures.value && figures.value.clipped.black + figures.value.clipped.white >= 0.05)

function linesOf(imported: Point[] | undefined, modelled: Point[], style: object): ReturnType<typeof series>[] {
  const { trace1, trace2, muted } = palette.value
  if (!imported) return [series(modelled, trace1, style)]
  const model = series(hasModel.value ? modelled : [], muted, { ...style, fill: false, borderDash: [3, 3] })
  return [series(imported, trace2, { ...style, fill: false, borderWidth: 1.5 }), model]
}

const videoLines = computed(() => linesOf(importedLine.value, line.value, { borderWidth: 1 }))
const histogramLines = computed(() =>
  linesOf(importedSteps.value, histogram.value?.points ?? [], { stepped: true, fill: true, borderWidth: 1 }),
)
/** A capture chooses the axes, and the model shows as far as it falls within them. */
const span = computed(() => {
  const steps = importedSteps.value
  return steps ? { min: Number(steps[0].x) - 0.5, max: Number(steps.at(-1)?.x) + 0.5 } : codes.value
})
const spannedAxis = computed(() => axis('ADC code', { ...span.value, ticks: { precision: 0 } }))
const isFlat = computed(() => (video.value ? span.value.max - span.value.min < FLAT_CODES : store.scene === 'dark'))
const pixelAxis = computed(() =>
  axis('Pixel', { min: 0, max: video.value?.line.length || LINE_PIXELS, ticks: { stepSize: 256 } }),
)
</script>

<template>
  <ChartPanel title="Video line" :absent>
    <template #actions>
      <ProvenanceTag :source>{{ sourceWords }}</ProvenanceTag>
    </template>
    <template v-if="video" #figures>
      Solid: the capture.
      {{ hasModel ? `Dashed: the model's ${store.scene} scene` : 'The model needs a gain and a clamp' }}
    </template>
    <template v-else #figures>
      {{
        shell.simulated
          ? `The first ${BLACK_PIXELS} pixels are optical black`
          : 'Not from the board: no GPIO adapter can capture its video'
      }}
    </template>
    <LineChart
      label="ADC codes along one video line"
      :lines="videoLines"
      :x="pixelAxis"
      :y="isFlat ? spannedAxis : FULL_RANGE_AXIS"
    />
  </ChartPanel>
  <ChartPanel title="Histogram" :absent>
    <template #actions>
      <span v-if="!absent && isClipping" class="tag tone-warn">clipping</span>
      <ProvenanceTag :source>{{ sourceWords }}</ProvenanceTag>
    </template>
    <template v-if="figures" #figures>
      Noise <strong>{{ figures.noiseLsb?.toFixed(1) ?? '?' }} LSB</strong> rms · clipped
      <strong>{{ figures.clipped.black.toFixed(1) }} %</strong> black,
      <strong>{{ figures.clipped.white.toFixed(1) }} %</strong> white
    </template>
    <LineChart label="Share of pixels at each ADC code" :lines="histogramLines" :x="spannedAxis" :y="SHARE_AXIS" />
  </ChartPanel>
</template>
