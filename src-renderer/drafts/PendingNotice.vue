<!-- Says that the bench is not working with what was last typed. -->
<script setup lang="ts">
import { computed, ref } from 'vue'
import type { DraftKey } from '@shared/drafts/api'
import { inWords } from '@shared/values/format'
import ModalDialog from '../components/ModalDialog.vue'
import NoticeBar from '../components/NoticeBar.vue'
import { attempt } from '../components/toasts'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { pendingOf, type Pending } from './pending'

/** `except` is the draft that the view shows itself. */
const { except } = defineProps<{ except?: DraftKey['subject'] }>()

const topics = useTopics()
const pending = computed(() => pendingOf().filter(({ key }) => key.subject !== except))
const discarding = ref<Pending[]>()
const discardedTitles = computed(() => discarding.value?.map(({ title }) => title) ?? [])

function discard(): void {
  for (const { key } of discarding.value ?? []) void attempt(() => call('drafts.discard', { ...key }))
  discarding.value = undefined
}
</script>

<template>
  <NoticeBar v-for="problem in topics.drafts.problems" :key="problem" tone="fail">{{ problem }}</NoticeBar>
  <NoticeBar v-if="pending.length" tone="warn" aria-label="Not applied">
    <strong>Not applied:</strong> changes to
    <template v-for="({ title, href }, index) in pending" :key="index"
      >{{ index === 0 ? '' : index === pending.length - 1 ? ' and ' : ', ' }}<a :href>{{ title }}</a></template
    >. Boards are tested and judged without them.
    <template #actions><button class="small" @click="discarding = pending">Discard…</button></template>
  </NoticeBar>
  <ModalDialog v-if="discarding" title="Discard these changes?" close-label="Keep them" @close="discarding = undefined">
    <p>The changes to {{ inWords(discardedTitles, 'and') }} will be lost.</p>
    <template #actions><button class="danger" @click="discard">Discard</button></template>
  </ModalDialog>
</template>
