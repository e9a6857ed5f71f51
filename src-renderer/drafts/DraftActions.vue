<!-- Discard and Apply, for a draft that has changes. With errors, Apply leads to the first of them. -->
<script setup lang="ts">
import { Check, OctagonAlert } from '@lucide/vue'
import { nextTick } from 'vue'
import { capitalised, plural } from '@shared/values/format'
import { notify } from '../components/toasts'
import type { Draft } from './draft'

/** `onApplied` is no event, because these buttons are gone by then. */
const { draft, onApplied } = defineProps<{ draft: Draft; pending?: string; onApplied?: () => void }>()
/** On `reveal`, the draft's fields must be put on the page. */
const emit = defineEmits<{ reveal: [] }>()

async function showFirstError(): Promise<void> {
  emit('reveal')
  await nextTick()
  const ids = draft.errors.map(({ path }) => `#${CSS.escape(draft.problemId(path))}`)
  const sentence = document.querySelector(ids.join())
  if (!sentence) return notify(`${capitalised(draft.errors[0].message)}.`, 'fail')
  document.querySelector<HTMLElement>(`[aria-describedby="${CSS.escape(sentence.id)}"]`)?.focus({ preventScroll: true })
  sentence.scrollIntoView({ block: 'center' })
}

async function apply(): Promise<void> {
  if (draft.errors.length) await showFirstError()
  else if (await draft.apply()) onApplied?.()
}
</script>

<template>
  <div class="row">
    <button v-if="draft.errors.length" type="button" class="danger" title="Show the first" @click="showFirstError">
      <OctagonAlert /> {{ plural(draft.errors.length, 'error') }}
    </button>
    <span v-else-if="pending" class="tag tone-warn" role="status">{{ pending }}</span>
    <button type="button" @click="draft.discard">Discard</button>
    <button type="button" class="primary" :disabled="draft.conflicts.length > 0" @click="apply"><Check /> Apply</button>
  </div>
</template>
