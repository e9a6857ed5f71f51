<!-- A question that must be answered first. Open while mounted (use v-if); its buttons go in `actions`. -->
<script setup lang="ts">
import { onBeforeUnmount, onMounted, useTemplateRef } from 'vue'
import { READING_MS } from '../keyboard/question'
import { refusalInDialog } from '../keyboard/refusals'
import NoticeBar from './NoticeBar.vue'

defineProps<{
  title: string
  /** The words on the button that closes it, which stands before the `actions`. */
  closeLabel?: string
  /** Fills the window, for a picture. */
  large?: boolean
}>()
defineEmits<{ close: [] }>()

const dialog = useTemplateRef('dialog')
const openedMs = performance.now()
refusalInDialog.value = null

/** The second half of the double-click that opened it is no answer. */
function guard(click: MouseEvent): void {
  if (click.detail < 2 || click.timeStamp - openedMs > READING_MS) return
  click.preventDefault()
  click.stopPropagation()
}

onMounted(() => dialog.value?.showModal())
// Closing gives the focus back to where it was; removal alone would not.
onBeforeUnmount(() => dialog.value?.close())
</script>

<template>
  <dialog ref="dialog" :class="{ large }" :aria-label="title" @click.capture="guard" @close="$emit('close')">
    <div class="stack">
      <h2 class="title">{{ title }}</h2>
      <NoticeBar v-if="refusalInDialog" tone="fail"
        ><strong>The scan was not taken.</strong> {{ refusalInDialog }}</NoticeBar
      >
      <slot />
      <div class="row actions">
        <button v-if="closeLabel" type="button" @click="$emit('close')">{{ closeLabel }}</button>
        <slot name="actions" />
      </div>
    </div>
  </dialog>
</template>

<style scoped>
dialog {
  width: 480px;
  padding: var(--space-5);
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface);
  box-shadow: var(--shadow);
  color: inherit;
}
.large {
  width: 1240px;
  max-width: calc(100vw - 32px);
  height: 860px;
  max-height: calc(100vh - 24px);
  padding: var(--space-4) var(--space-5);
}
.large > .stack {
  height: 100%;
}
dialog::backdrop {
  background: rgb(0 0 0 / 50%);
}
.actions {
  justify-content: flex-end;
}
</style>
