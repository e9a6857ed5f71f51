<!-- A row of fields, and under it what is wrong with them: a field is too narrow for a sentence. -->
<script setup lang="ts">
import { OctagonAlert, TriangleAlert } from '@lucide/vue'
import { computed } from 'vue'
import { injectDraft } from './draft'
import DraftField from './DraftField.vue'
import { sentenceFor, valueAt, type PlacedField } from './fields'

const props = defineProps<{ fields: PlacedField[]; columns: string }>()

const draft = injectDraft()
const troubled = computed(() =>
  props.fields
    .map((field) => ({
      id: draft.problemId(field.path),
      problems: draft.problemsAt(field.path).map(({ severity, message }) => ({
        severity,
        sentence: sentenceFor(field, valueAt(draft.edited, field.path), message),
      })),
    }))
    .filter(({ problems }) => problems.length),
)
</script>

<template>
  <div class="field-group">
    <div class="fields" :style="{ gridTemplateColumns: columns }">
      <slot><DraftField v-for="field in fields" :key="field.label" :field /></slot>
    </div>
    <div v-for="{ id, problems } in troubled" :id :key="id" class="field-group" role="status">
      <p
        v-for="{ severity, sentence } in problems"
        :key="sentence"
        :class="severity === 'error' ? 'tone-fail' : 'tone-warn'"
      >
        <component :is="severity === 'error' ? OctagonAlert : TriangleAlert" />
        <span>{{ sentence }}</span>
      </p>
    </div>
  </div>
</template>

<style scoped>
.field-group {
  display: flex;
  flex-direction: column;
  gap: 6px;
}
.fields {
  display: grid;
  align-items: end;
  gap: var(--space-2);
}
p {
  display: flex;
  gap: 6px;
  padding: 5px var(--space-2);
  border-radius: var(--radius-sm);
  background: var(--tone-soft);
  color: var(--tone);
  font-size: var(--text-sm);
}
</style>
