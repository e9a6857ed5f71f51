<!-- Makes a glass map without a camera: it lights one segment at a time, and the user says what appeared. -->
<script setup lang="ts">
import { Lightbulb, Minus, Plus, SkipForward, Undo2 } from '@lucide/vue'
import { computed, onMounted, ref, useTemplateRef, watch } from 'vue'
import type { LcdState } from '@shared/chips/pcf21xxc/api'
import { packagePinOf } from '@shared/chips/pcf21xxc/facts'
import {
  BLANK,
  glassOf,
  MAX_DIGITS,
  MAX_SYMBOL_CHARS,
  patternOf,
  segmentAddress,
  STROKES,
} from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import { useAction } from '../../../components/action'
import NoticeBar from '../../../components/NoticeBar.vue'
import PanelCard from '../../../components/PanelCard.vue'
import ProvenanceTag from '../../../components/ProvenanceTag.vue'
import { attempt, notify } from '../../../components/toasts'
import WorkArea from '../../../components/WorkArea.vue'
import { useShortcuts } from '../../../keyboard/keys'
import { call } from '../../../link/api'
import { useTopics } from '../../../link/topics'
import { useShell } from '../../../shell/store'
import LcdGlass from '../LcdGlass.vue'
import { useLcdStore } from '../store'
import DigitPicker from './DigitPicker.vue'
import SavePanel from './SavePanel.vue'
import SegmentGrid from './SegmentGrid.vue'
import { useSurvey } from './store'
import {
  blankSurvey,
  describeSighting,
  digitsInUse,
  segmentAt,
  segmentIds,
  surveyOf,
  withSighting,
  type Sighting,
  type Spot,
} from './survey'

const props = defineProps<{ state: LcdState; config: LcdConfig; driver: number }>()

const topics = useTopics()
const shell = useShell()
const store = useLcdStore()
const { part } = props.config.drivers[props.driver]
const ids = segmentIds(part)
const present = computed(() => glassOf(props.config, props.driver))
const { draft, survey, adjust, change, back, forget } = useSurvey({
  productId: topics.products.currentId,
  driver: props.driver,
  part,
  startName: `${topics.board.name.slice(0, 190)} glass`,
  present: () => present.value,
})
const symbolField = useTemplateRef('symbolField')
const symbol = ref('')
const chosenDigit = ref(0)
const lighting = useAction()

const digit = computed(() => Math.min(chosenDigit.value, survey.value.digitCount - 1))
const asked = computed(() => (survey.value.asking ? segmentAddress(survey.value.asking) : undefined))
const openCount = computed(() => ids.filter((id) => survey.value.seen[id] === undefined).length)
const earlierAnswer = computed(() => asked.value && survey.value.seen[asked.value.id])
/** At the end, all that was found is lit together, for a last look. */
const wanted = computed(() =>
  patternOf(asked.value ? [asked.value] : ids.filter((id) => survey.value.seen[id]).map(segmentAddress)),
)
const patterns = computed(() => props.config.drivers.map((_, each) => (each === props.driver ? wanted.value : BLANK)))
/** Whether the drivers were last sent what is wanted. Esc, a test or a lost link may have changed that. */
const isLit = computed(() =>
  patterns.value.every(({ bp1, bp2 }, driver) => {
    const commanded = props.state.patterns[driver]
    return commanded?.bp1 === bp1 && commanded.bp2 === bp2
  }),
)
const canAnswer = computed(() => isLit.value && asked.value !== undefined)

function light(): void {
  const sent = patterns.value.map((pattern, driver) => call('lcd.segments', { driver, pattern }))
  void lighting.run(() => attempt(() => Promise.all(sent)))
}

function answer(sighting: Sighting): void {
  if (!canAnswer.value) return
  if (sighting && sighting.shape !== 'label') {
    chosenDigit.value = sighting.digit
    const owner = segmentAt(survey.value, sighting)
    if (owner && owner !== survey.value.asking)
      notify(
        `${owner} was given as ${describeSighting(sighting)} too, and will be asked again. Back undoes this.`,
        'fail',
      )
  }
  change(withSighting(part, survey.value, sighting))
}

function nameSymbol(): void {
  if (!canAnswer.value || !symbol.value.trim()) return
  answer({ shape: 'label', name: symbol.value.trim() })
  symbol.value = ''
  symbolField.value?.blur()
}

function move(by: number): void {
  const from = asked.value ? ids.indexOf(asked.value.id) : ids.length
  adjust({ asking: ids[from + by] ?? (by > 0 && !openCount.value ? null : survey.value.asking) })
}

function onSaved(): void {
  forget()
  store.editing = null
}

const chooseDigit = (index: number): unknown => index < survey.value.digitCount && (chosenDigit.value = index)
const answerShape = (shape: Spot['shape']): unknown => digit.value >= 0 && answer({ digit: digit.value, shape })

// The keys work wherever the focus is, except in a field.
useShortcuts({
  ...Object.fromEntries(Array.from('123456789', (key, index) => [key, () => chooseDigit(index)])),
  ...Object.fromEntries(STROKES.map((stroke) => [stroke, () => answerShape(stroke)])),
  '.': () => answerShape('dot'),
  ':': () => answerShape('upper-dot'),
  arrowleft: () => move(-1),
  arrowright: () => move(1),
  s: () => answer(null),
  n: () => symbolField.value?.focus(),
  l: light,
  backspace: back,
})

watch(() => JSON.stringify(wanted.value), light)
// After a lost link nothing resumes unasked.
onMounted(() => {
  if (store.editing === 'starting') light()
  store.editing = 'open'
})
</script>

<template>
  <WorkArea>
    <PanelCard :title="asked ? 'What appeared on the glass?' : 'Every segment has an answer'" class="question">
      <template #actions>
        <span class="hint">Digits</span>
        <button
          class="small icon"
          aria-label="One digit fewer"
          :disabled="survey.digitCount <= digitsInUse(survey)"
          @click="adjust({ digitCount: survey.digitCount - 1 })"
        >
          <Minus />
        </button>
        <span>{{ survey.digitCount }}</span>
        <button
          class="small icon"
          aria-label="One digit more"
          :disabled="survey.digitCount >= MAX_DIGITS"
          @click="adjust({ digitCount: survey.digitCount + 1 })"
        >
          <Plus />
        </button>
      </template>
      <NoticeBar v-if="!isLit && !lighting.busy" tone="warn">
        The glass is not showing {{ asked?.id ?? 'the map' }} now. Your answers are kept.
        <template #actions
          ><button class="small" @click="light"><Lightbulb />Light it <kbd>L</kbd></button></template
        >
      </NoticeBar>
      <p v-else-if="asked" role="status" aria-label="Lit segment">
        <strong>{{ asked.id }}</strong>, pin {{ packagePinOf(part, `S${asked.output}`) }}, is
        {{ isLit ? 'lit' : 'being lit' }}.
        <span v-if="earlierAnswer !== undefined" class="muted">You said: {{ describeSighting(earlierAnswer) }}.</span>
        <span v-else class="muted"
          >Click the stroke that appeared, or name the symbol. Use a board that is known to be good.</span
        >
      </p>
      <p v-else role="status">
        All that you found is lit. If some part of the glass is still clear, it was skipped or is broken.
      </p>
      <div class="row grow"><DigitPicker v-if="survey.digitCount" :survey :digit @pick="answer" /></div>
      <div class="row wrap">
        <button @click="back"><Undo2 />Back <kbd>Backspace</kbd></button>
        <button :disabled="!asked" @click="answer(null)"><SkipForward />Nothing: skip <kbd>S</kbd></button>
        <form class="row grow" @submit.prevent="nameSymbol">
          <input
            ref="symbolField"
            v-model="symbol"
            class="grow"
            aria-label="Symbol"
            placeholder="A symbol, such as kWh"
            :maxlength="MAX_SYMBOL_CHARS"
            :disabled="!asked"
          />
          <button :disabled="!asked">Name it <kbd>N</kbd></button>
        </form>
      </div>
      <p class="hint">
        <kbd>1</kbd> to <kbd>9</kbd> choose a digit, <kbd>A</kbd> to <kbd>G</kbd> its stroke, <kbd>.</kbd> its point and
        <kbd>:</kbd> its upper dot. <kbd>←</kbd> <kbd>→</kbd> go to another segment.
      </p>
    </PanelCard>
    <div v-if="shell.simulated" class="pcb fixed" role="group" aria-label="Simulated glass">
      <LcdGlass :glass="present" :pattern="state.model.drivers[driver].visible" />
      <ProvenanceTag source="simulated" class="source" />
    </div>

    <template #controls>
      <PanelCard title="Segments">
        <template #actions
          ><span class="hint">{{ ids.length - openCount }} of {{ ids.length }}</span></template
        >
        <SegmentGrid :part :survey @ask="adjust({ asking: $event })" />
        <div class="columns">
          <button class="small" title="Back undoes this" @click="change(blankSurvey(part, survey.name))">
            Start again
          </button>
          <button
            class="small"
            title="Starts from the board's present map. Back undoes this"
            @click="change(surveyOf(part, present))"
          >
            Take present map
          </button>
        </div>
      </PanelCard>
      <SavePanel :draft :present :survey :driver :open-count :on-saved @rename="adjust({ name: $event })" />
    </template>
  </WorkArea>
</template>

<style scoped>
.question {
  flex: 1 0 auto;
}
.question p[role='status'],
.question .notice-bar {
  min-height: 24px;
}
.pcb {
  padding: 16px 110px 0;
}
.source {
  position: absolute;
  top: 50%;
  left: var(--space-3);
  translate: 0 -50%;
}
</style>
