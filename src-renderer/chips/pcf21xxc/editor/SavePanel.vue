<script setup lang="ts">
import { Check, Save } from '@lucide/vue'
import { computed } from 'vue'
import { glassSegments, type Glass } from '@shared/chips/pcf21xxc/glass'
import { isSame } from '@shared/drafts/merge'
import { plural } from '@shared/values/format'
import { saveFile } from '../../../components/files'
import FormField from '../../../components/inputs/FormField.vue'
import NoticeBar from '../../../components/NoticeBar.vue'
import PanelCard from '../../../components/PanelCard.vue'
import { attempt, notify } from '../../../components/toasts'
import { yamlFileName } from '../../../components/yaml-files'
import DraftNotices from '../../../drafts/DraftNotices.vue'
import { call } from '../../../link/api'
import { useTopics } from '../../../link/topics'
import { withGlass } from '../drivers'
import type { GlassDraft } from './store'
import { glassFrom, type Survey } from './survey'

/** `onSaved` is no event, because the view is replaced along with the board. */
const props = defineProps<{
  draft: GlassDraft
  present: Glass
  survey: Survey
  driver: number
  openCount: number
  onSaved: () => void
}>()
defineEmits<{ rename: [name: string] }>()

const topics = useTopics()
const isOvertaken = computed(() => !isSame(props.draft.edited.replaces ?? props.present, props.present))
const made = computed(() => glassFrom(props.survey))
const skipped = computed(() => Object.values(props.survey.seen).filter((each) => each === null).length)
const obstacle = computed(() => {
  if (props.openCount) return `${plural(props.openCount, 'segment')} to go.`
  if (glassSegments(made.value.glass).length === 0) return 'Nothing appeared. Check the supply and the wiring.'
  return made.value.glass.name ? undefined : 'Give the map a name.'
})

async function saveToBoard(): Promise<void> {
  const { driver, onSaved } = props
  const { glass } = made.value
  await call('products.amend', withGlass(topics.board, driver, glass))
  onSaved()
  notify(`“${topics.board.name}” now has this glass map.`)
}

async function saveAsFile(): Promise<void> {
  const { glass } = made.value
  saveFile(yamlFileName(glass.name), await call('setup.formatGlass', glass), 'application/yaml')
}
</script>

<template>
  <PanelCard title="Save">
    <FormField
      label="Name of the map"
      :hint="
        obstacle ??
        `${plural(made.glass.digits.length, 'digit')} and ${plural(made.glass.symbols.length, 'symbol')}.${skipped ? ` The ${skipped} skipped will not be tested.` : ''}`
      "
    >
      <input :value="survey.name" maxlength="200" @input="$emit('rename', ($event.target as HTMLInputElement).value)" />
    </FormField>
    <NoticeBar v-if="!openCount && made.partDigits.length" tone="warn">
      {{ made.partDigits.join(' ') }} Such a digit's strokes are saved as symbols: tested, but not used for text.
    </NoticeBar>
    <NoticeBar v-if="isOvertaken" tone="warn">
      Since you began, the board has been given the map “{{ present.name }}”. Yours would replace it.
    </NoticeBar>
    <DraftNotices :draft />
    <div class="row">
      <button
        class="primary grow"
        :disabled="!!obstacle"
        title="Replaces this driver's present map"
        @click="attempt(saveToBoard)"
      >
        <Check />{{ isOvertaken ? 'Replace that map' : 'Use on the board' }}
      </button>
      <button :disabled="!!obstacle" aria-label="Save as a file" @click="attempt(saveAsFile)"><Save />File</button>
    </div>
  </PanelCard>
</template>
