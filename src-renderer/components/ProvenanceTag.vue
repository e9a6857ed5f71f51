<!-- Says where a value comes from and, with `at`, when. The slot replaces the word, as in "modelled preview". -->
<script setup lang="ts">
import { localDay, localTime } from '@shared/board-test/run-format'
import { PROVENANCES, type Provenance } from './provenance'

defineProps<{ source: Provenance; at?: string | null }>()

const timeOf = (at: string): string => localTime(at).replace(`${localDay(new Date())} `, '')
</script>

<template>
  <span class="tag" :class="`tone-${PROVENANCES[source].tone}`" :title="PROVENANCES[source].meaning">
    <component :is="PROVENANCES[source].icon" />
    <slot>{{ source }}</slot>
    <time v-if="at" :datetime="at">{{ timeOf(at) }}</time>
  </span>
</template>
