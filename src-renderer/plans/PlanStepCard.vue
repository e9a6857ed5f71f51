<!-- One step of the plan being edited. -->
<script setup lang="ts">
import { ArrowDown, ArrowUp, Trash2 } from '@lucide/vue'
import { computed } from 'vue'
import type { Limit, Plan } from '@shared/plans/schema'
import { stepTitle } from '../board-test/titles'
import PanelCard from '../components/PanelCard.vue'
import type { Draft } from '../drafts/draft'
import DraftField from '../drafts/DraftField.vue'
import FieldGroup from '../drafts/FieldGroup.vue'
import { useTopics } from '../link/topics'
import { BOUNDS } from './plan-draft'

const RETRIES = Array.from({ length: 11 }, (_, count) => count)
const COLUMNS = '1fr repeat(4, 130px)'

const { plan, position } = defineProps<{ plan: Draft<Plan>; position: number }>()
defineEmits<{ move: [by: number]; remove: [] }>()

const topics = useTopics()
const step = computed(() => plan.edited.steps[position])
const count = computed(() => plan.edited.steps.length)
const title = computed(() => (step.value.run === 'prompt' ? 'Question' : stepTitle(step.value, topics.plan.available)))
const whole = computed(() => ({ label: 'This step', path: ['steps', position] }))
const question = computed(() => ({
  label: 'A question whose right answer is yes',
  path: ['steps', position, 'prompt'],
}))
const rows = computed(() =>
  (topics.plan.available.find(({ run }) => run === step.value.run)?.measurements ?? []).map((declared) => {
    const { name, unit } = declared
    const limit = step.value.limits?.[name] ?? declared.limit
    const cells = Object.entries(BOUNDS).map(([bound, heading]) => ({
      field: { label: `${name}: ${heading}`, path: ['steps', position, 'limits', name, bound], unit, empty: '' },
      fallback: limit[bound as keyof Limit],
      write: (value: unknown) => set('limits', { ...step.value.limits, [name]: { ...limit, [bound]: value } }),
    }))
    return { name, cells }
  }),
)

const inputOf = (event: Event): HTMLInputElement => event.target as HTMLInputElement
const set = (field: string, value: unknown): void => plan.set(['steps', position, field], value)
</script>

<template>
  <PanelCard :title="`${position + 1}. ${title}`">
    <template #actions>
      <label class="row">
        Retries
        <select :value="step.retries ?? 0" @change="set('retries', Number(inputOf($event).value) || undefined)">
          <option v-for="retries in RETRIES" :key="retries">{{ retries }}</option>
        </select>
      </label>
      <label class="row stop">
        <input
          type="checkbox"
          :checked="step.stopOnFail ?? plan.edited.stopOnFail"
          @change="set('stopOnFail', inputOf($event).checked)"
        />
        Stop if it fails
      </label>
      <button class="icon quiet" aria-label="Move up" :disabled="position === 0" @click="$emit('move', -1)">
        <ArrowUp />
      </button>
      <button class="icon quiet" aria-label="Move down" :disabled="position === count - 1" @click="$emit('move', 1)">
        <ArrowDown />
      </button>
      <button class="icon quiet" aria-label="Remove" :disabled="count === 1" @click="$emit('remove')">
        <Trash2 />
      </button>
    </template>
    <FieldGroup v-if="step.run === 'prompt'" :fields="[question]" columns="1fr" />
    <div v-else-if="rows.length" class="stack tight">
      <FieldGroup :fields="[whole]" :columns="COLUMNS" class="hint">
        <span>Measurement</span><span v-for="heading in BOUNDS" :key="heading">{{ heading }}</span>
      </FieldGroup>
      <FieldGroup
        v-for="{ name, cells } in rows"
        :key="name"
        :fields="cells.map(({ field }) => field)"
        :columns="COLUMNS"
      >
        <span class="measurement">{{ name }}</span>
        <DraftField v-for="cell in cells" :key="cell.field.label" v-bind="cell" hide-label />
      </FieldGroup>
    </div>
    <FieldGroup v-else :fields="[whole]" columns="1fr"
      ><p class="muted">This step has no limits on this board.</p></FieldGroup
    >
  </PanelCard>
</template>

<style scoped>
.stop {
  margin: 0 var(--space-3);
}
.measurement {
  align-self: center;
}
</style>
