<!-- A number with its unit and range. Commits on Enter or leaving; refuses what is out of range; null shows as unknown. -->
<script setup lang="ts">
import { computed, ref, useId, useTemplateRef, watch, watchEffect } from 'vue'
import { significant } from '@shared/values/format'
import type { Range } from '@shared/values/range'
import { onDiscard } from '../../keyboard/unsent'
import { clamp } from './grid-keys'
import { readNumber } from './number-entry'

const props = defineProps<{
  modelValue: number | null
  label: string
  range: Range
  /** Adds a slider, and is what it and the arrow keys move by. */
  sliderStep?: number
  /** Shown beside the label, in place of the range: what a code amounts to. */
  detail?: string
  disabled?: boolean
}>()
const emit = defineEmits<{ 'update:modelValue': [value: number] }>()

const id = useId()
const input = useTemplateRef('input')
const typed = ref<string | null>(null)
const error = ref<string | null>(null)
const filled = computed(() => {
  const { min, max } = props.range
  return `${(100 * ((props.modelValue ?? min) - min)) / (max - min)}%`
})

function enter(text: string): void {
  const entry = readNumber(text, props.range)
  if ('error' in entry) error.value = entry.error
  else {
    forget()
    emit('update:modelValue', entry.value)
  }
}

function commit(): void {
  if (typed.value !== null) enter(typed.value)
}

/** The window loses the focus to a menu or to another program without the field being left. */
function leave(): void {
  if (document.activeElement === input.value) return
  if (typed.value === `${props.modelValue ?? ''}`) forget()
  else commit()
}

function forget(): void {
  typed.value = error.value = null
}

function nudge(steps: number): void {
  const { min, max } = props.range
  const value = significant((props.modelValue ?? min) + steps * (props.sliderStep ?? 1), 9)
  enter(String(clamp(value, min, max)))
}

const textOf = (event: Event): string => (event.target as HTMLInputElement).value

function edit(event: Event): void {
  typed.value = textOf(event)
  error.value = null
}

// A form, or a button that looks for `:invalid`, then sends nothing while the text is refused.
watchEffect(() => input.value?.setCustomValidity(error.value ?? ''), { flush: 'sync' })

// A new value replaces text that was refused, but not text that is still being typed.
watch(
  () => props.modelValue,
  () => error.value && forget(),
)
onDiscard(forget)
</script>

<template>
  <div class="field">
    <div class="row caption hint">
      <label :for="id" class="fixed">{{ label }}</label>
      <span class="truncate">{{ detail ?? `${range.min} to ${range.max}` }}</span>
    </div>
    <div class="row">
      <input
        v-if="sliderStep"
        type="range"
        class="grow"
        :class="{ unknown: modelValue === null }"
        :style="{ '--filled': filled }"
        :aria-label="`${label} slider`"
        :aria-valuetext="modelValue === null ? 'unknown' : undefined"
        :min="range.min"
        :max="range.max"
        :step="sliderStep"
        :value="modelValue ?? range.min"
        :disabled
        @input="enter(textOf($event))"
      />
      <span class="entry with-unit" :class="{ grow: !sliderStep }">
        <input
          :id
          ref="input"
          inputmode="decimal"
          autocomplete="off"
          placeholder="unknown"
          :title="`${range.min} to ${range.max} ${range.unit ?? ''}`"
          :style="range.unit && { paddingRight: `${range.unit.length * 0.5 + 1.2}em` }"
          :value="typed ?? modelValue"
          :aria-invalid="error !== null"
          :aria-describedby="error ? `${id}-error` : undefined"
          :disabled
          @input="edit"
          @blur="leave"
          @keydown.enter="commit"
          @keydown.up.prevent="nudge(1)"
          @keydown.down.prevent="nudge(-1)"
        />
        <span class="unit hint">{{ range.unit }}</span>
      </span>
    </div>
    <p v-if="error" :id="`${id}-error`" class="problem" role="alert">{{ error }}</p>
  </div>
</template>

<style scoped>
.caption {
  justify-content: space-between;
  white-space: nowrap;
}
.unknown {
  --thumb: var(--border-strong);
}
.entry {
  width: 78px;
}
</style>
