<!-- One of a few choices, side by side; also serves as tabs. It shows only what `modelValue` says. -->
<script setup lang="ts" generic="Value extends string | number | boolean">
import type { Component } from 'vue'

defineProps<{
  modelValue: Value | null
  label: string
  options: readonly { value: Value; label: string; icon?: Component }[]
  disabled?: boolean
}>()
defineEmits<{ 'update:modelValue': [value: Value] }>()
</script>

<template>
  <div class="segmented-control" role="group" :aria-label="label">
    <button
      v-for="option in options"
      :key="String(option.value)"
      type="button"
      :aria-pressed="option.value === modelValue"
      :disabled
      @click="$emit('update:modelValue', option.value)"
    >
      <component :is="option.icon" v-if="option.icon" />
      {{ option.label }}
    </button>
  </div>
</template>

<style scoped>
.segmented-control {
  display: inline-flex;
  flex: none;
  gap: 2px;
  padding: 2px;
  border: 1px solid var(--border);
  border-radius: 8px;
  background: var(--surface-sunken);
}
.segmented-control button {
  flex: auto;
  height: 24px;
  padding: 0 10px;
  border-color: transparent;
  background: none;
  box-shadow: none;
  color: var(--text-muted);
}
.segmented-control button:enabled:hover {
  color: var(--text);
}
.segmented-control button[aria-pressed='true'] {
  border-color: var(--border-strong);
  background: var(--surface-raised);
  color: var(--text);
}
</style>
