<!-- Labels one native input or select, with a hint or an error under it. -->
<script setup lang="ts">
defineProps<{ label: string; hint?: string; error?: string | null }>()
</script>

<template>
  <div class="field">
    <label class="field">
      <span class="hint">{{ label }}</span>
      <slot />
    </label>
    <p v-if="error" class="problem" role="alert">{{ error }}</p>
    <p v-else-if="hint" class="hint">{{ hint }}</p>
  </div>
</template>
