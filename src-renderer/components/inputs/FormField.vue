<!-- Labels one native input or select, with a hint or an error under it. -->
<script setup lang="ts">
defineProps<{ label: string; hint?: string; error?: string | null }>()
</script>

<template>
  <div class="form-field">
    <label>
      <span class="hint">{{ label }}</span>
      <slot />
    </label>
    <p v-if="error" class="error" role="alert">{{ error }}</p>
    <p v-else-if="hint" class="hint">{{ hint }}</p>
  </div>
</template>

<style scoped>
.form-field,
label {
  display: flex;
  flex-direction: column;
  gap: 3px;
}
.error {
  color: var(--fail);
  font-size: var(--text-sm);
}
</style>
