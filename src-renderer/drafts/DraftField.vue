<!-- One setting of a draft, checked as it is typed. Its problems are spelled out by its FieldGroup. -->
<script setup lang="ts">
import { OctagonAlert, TriangleAlert } from '@lucide/vue'
import { computed, ref, useId } from 'vue'
import { parseQuantity } from '@shared/values/quantity'
import { injectDraft } from './draft'
import { valueAt, type PlacedField } from './fields'

const { field, disabled, fallback, write } = defineProps<{
  field: PlacedField
  disabled?: boolean
  /** For a cell of a table, whose headings say what it is. */
  hideLabel?: boolean
  /** What is in force while the draft has nothing at the path. */
  fallback?: number
  /** In place of setting the value at the path, for one that changes other settings too. */
  write?: (value: unknown) => void
}>()

const draft = injectDraft()
const id = useId()
/** Until the field is left, when it shows what `4k7` was taken for. */
const typed = ref<string | null>(null)
const value = computed(() => (valueAt(draft.edited, field.path) ?? fallback) as string | number | string[] | undefined)
const severities = computed(() => draft.problemsAt(field.path).map(({ severity }) => severity))
const isWrong = computed(() => severities.value.includes('error'))
const control = computed(() => ({
  id,
  disabled,
  'aria-invalid': isWrong.value,
  'aria-describedby': severities.value.length ? draft.problemId(field.path) : undefined,
}))

function read(text: string): unknown {
  if (field.empty !== undefined && !text.trim()) return undefined
  if (field.isList) return text.split(/[\s,;]+/).filter(Boolean)
  return field.unit === undefined ? text : (parseQuantity(text, field.unit) ?? text)
}

function enter(event: Event): void {
  const text = (event.target as HTMLInputElement).value
  if (!field.choices) typed.value = text
  if (write) write(read(text))
  else draft.set(field.path, read(text))
}
</script>

<template>
  <div class="field">
    <label :for="id" class="row tight hint" :class="{ 'visually-hidden': hideLabel }">
      <span class="truncate">{{ field.label }}</span>
      <OctagonAlert v-if="isWrong" class="tone-fail" />
      <TriangleAlert v-else-if="severities.length" class="tone-warn" />
    </label>
    <select v-if="field.choices" v-bind="control" :value="value ?? ''" @change="enter">
      <option v-if="field.empty || value === undefined" value="">{{ field.empty ?? 'Choose' }}</option>
      <option v-for="choice in field.choices" :key="choice.value" :value="choice.value">{{ choice.label }}</option>
    </select>
    <div v-else class="with-unit">
      <input
        v-bind="control"
        autocomplete="off"
        spellcheck="false"
        :placeholder="field.empty"
        :value="typed ?? (Array.isArray(value) ? value.join(', ') : value)"
        @input="enter"
        @blur="typed = null"
      />
      <span v-if="field.unit" class="unit hint">{{ field.unit }}</span>
    </div>
  </div>
</template>

<style scoped>
label .lucide {
  width: 13px;
  height: 13px;
  color: var(--tone);
}
</style>
