<!-- What went wrong with this board before, on any bench, and what was done about it. -->
<script setup lang="ts">
import { refDebounced } from '@vueuse/core'
import { computed } from 'vue'
import { localTime } from '@shared/board-test/run-format'
import { describeFailure, describeRepair } from '@shared/history/repairs'
import NoticeBar from '../../components/NoticeBar.vue'
import { runLink } from '../links'
import type { KnownStory } from './story'

const MOST_SHOWN = 2

/** A server that is well answers sooner, and then the line would only flicker. */
const PATIENCE_MS = 1000

const props = defineProps<{ story: KnownStory }>()
const isOverdue = refDebounced(
  computed(() => props.story.isPartial),
  PATIENCE_MS,
)
</script>

<template>
  <NoticeBar v-if="story.failures.length" aria-label="Earlier failures">
    <p v-for="failure in story.failures.slice(0, MOST_SHOWN)" :key="failure.uid">
      <strong>Failed before</strong> at {{ failure.station }},
      <a :href="runLink(failure)">{{ localTime(failure.startedAt) }}</a>: {{ describeFailure(failure) }}.
      <strong v-for="repair in failure.repairs" :key="repair.uid">{{ describeRepair(repair) }}. </strong>
    </p>
    <template v-if="story.failures.length > MOST_SHOWN" #actions>
      <span class="hint">Older ones are in History</span>
    </template>
  </NoticeBar>
  <p v-if="story.isPartial && isOverdue" class="hint" role="status">
    The shared database has not answered, so this board's failures at other stations are not known.
  </p>
</template>
