<!-- An on/off setting that acts at once. It shows only what `modelValue` says; null is unknown. -->
<script setup lang="ts">
defineProps<{ modelValue: boolean | null; label: string; disabled?: boolean }>()
defineEmits<{ 'update:modelValue': [on: boolean] }>()
</script>

<template>
  <button
    type="button"
    role="switch"
    class="toggle-switch"
    :class="{ unknown: modelValue === null }"
    :aria-checked="modelValue === true"
    :disabled
    @click="$emit('update:modelValue', !modelValue)"
  >
    <span class="track" />
    {{ label }}
    <span v-if="modelValue === null" class="hint">unknown</span>
  </button>
</template>

<style scoped>
.toggle-switch {
  justify-content: flex-start;
  gap: var(--space-2);
  height: 24px;
  padding: 0;
  border: 0;
  background: none;
  font-weight: 400;
}
.track {
  flex: none;
  width: 30px;
  height: 18px;
  padding: 2px;
  border-radius: 9px;
  background: var(--border-strong);
}
.track::after {
  content: '';
  display: block;
  width: 14px;
  height: 14px;
  border-radius: 50%;
  background: #fff;
  transition: translate 0.1s;
}
[aria-checked='true'] .track {
  background: var(--accent);
}
[aria-checked='true'] .track::after {
  background: var(--on-tone);
  translate: 12px;
}
.unknown .track {
  outline: 1px dashed var(--border-strong);
  outline-offset: -1px;
  background: none;
}
.unknown .track::after {
  background: var(--border-strong);
  translate: 6px;
}
</style>
