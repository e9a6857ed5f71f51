<!-- One question to the operator, with what the board should look like. Wrong places are marked on that picture. -->
<script setup lang="ts">
import { Check, X } from '@lucide/vue'
import { useTimeoutFn } from '@vueuse/core'
import { computed, onMounted, ref, useTemplateRef } from 'vue'
import type { Prompt, RunRecord } from '@shared/board-test/run'
import { chipOf } from '../chips'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import { attempt, notify } from '../components/toasts'
import { useShortcuts } from '../keyboard/keys'
import { Question, READING_MS } from '../keyboard/question'
import { buzz } from '../keyboard/refusals'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

const props = defineProps<{ prompt: Prompt & { id: number }; run: RunRecord }>()

const topics = useTopics()
const expected = useTemplateRef('expected')
const wrong = ref<string[]>([])
const question = new Question()
const isReadable = ref(false)
const wasTooSoon = ref(false)
const reading = useTimeoutFn(() => (isReadable.value = true), READING_MS, { immediate: false })
const pictures = computed(() => {
  const { picture } = props.prompt
  if (!picture) return undefined
  const [drawing, config, state] = [chipOf(picture.kind).prompt, props.run.board[picture.kind], topics[picture.kind]]
  if (!drawing || !config) return undefined
  return {
    ...drawing,
    expected: drawing.expected(picture, config, { marked: wrong.value, onPick: toggle }),
    simulated: props.run.simulated && state && drawing.simulated(picture, config, state),
  }
})

function toggle(place: string): void {
  wasTooSoon.value = false
  wrong.value = wrong.value.includes(place) ? wrong.value.filter((marked) => marked !== place) : [...wrong.value, place]
}

function answer(yes: boolean, { timeStamp }: { timeStamp: number }, isAlone = true): void {
  wasTooSoon.value = !question.accepts(timeStamp) || !isAlone
  if (wasTooSoon.value) {
    isReadable.value = false
    reading.start()
    buzz()
  } else if (yes && wrong.value.length) notify('Places are marked as wrong. Press N, or unmark them first.', 'fail')
  else void attempt(() => call('test.answer', { promptId: props.prompt.id, yes, wrong: wrong.value }))
}

useShortcuts({
  y: (key, isAlone) => answer(true, key, isAlone),
  n: (key, isAlone) => answer(false, key, isAlone),
})
onMounted(() => {
  expected.value?.querySelector<HTMLElement>('[tabindex="0"]')?.focus()
  // A window that is hidden draws no frame, and has shown nothing.
  requestAnimationFrame(() => {
    question.show(performance.now())
    reading.start()
  })
})
</script>

<template>
  <PanelCard class="prompt-card" data-testid="prompt">
    <h2 role="alert">{{ prompt.question }}</h2>
    <div v-if="prompt.doubt" class="row doubt">
      <NoticeBar tone="warn">{{ prompt.doubt.why }} Look at the board itself.</NoticeBar>
      <img v-if="prompt.doubt.jpeg" :src="`data:image/jpeg;base64,${prompt.doubt.jpeg}`" alt="What the camera saw" />
    </div>
    <div class="pictures stack" :class="{ beside: pictures?.beside }">
      <figure v-if="pictures" ref="expected" class="stack tight grow" aria-label="The board should show">
        <figcaption class="hint">The board should show</figcaption>
        <component :is="pictures.expected" />
      </figure>
      <figure v-if="pictures?.simulated" class="stack tight grow" aria-label="The simulated board shows">
        <figcaption class="hint">The simulated board shows</figcaption>
        <component :is="pictures.simulated" />
      </figure>
    </div>
    <div class="row">
      <NoticeBar v-if="wasTooSoon" tone="warn">That was too soon. Look, and then answer.</NoticeBar>
      <p v-else class="muted grow">
        <template v-if="wrong.length">Marked as wrong: {{ wrong.join(', ') }}</template>
        <template v-else-if="pictures?.markable"
          >If not, first mark what differs: click it, or use the arrows and Space.</template
        >
      </p>
      <button class="large danger" :aria-disabled="!isReadable" @click="answer(false, $event)">
        <X />No <kbd>N</kbd>
      </button>
      <button
        class="large primary"
        :disabled="wrong.length > 0"
        :aria-disabled="!isReadable"
        @click="answer(true, $event)"
      >
        <Check />Yes <kbd>Y</kbd>
      </button>
    </div>
  </PanelCard>
</template>

<style scoped>
.prompt-card {
  border-color: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}
h2 {
  font-size: 24px;
  line-height: 1.25;
  overflow-wrap: anywhere;
}
.doubt {
  align-items: stretch;
}
.row > .notice-bar {
  flex: 1;
}
.doubt img {
  height: 130px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius-sm);
}
.pictures {
  flex: 1 1 0;
  overflow-y: auto;
}
.pictures.beside {
  flex-direction: row;
}
button {
  min-width: 130px;
}
button[aria-disabled='true'] {
  opacity: 0.5;
}
</style>
