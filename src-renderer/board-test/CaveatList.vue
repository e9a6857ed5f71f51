<!-- What a verdict must be read with. Warnings and whole chips always show; the routine entries are folded. -->
<script setup lang="ts">
import { ChevronRight } from '@lucide/vue'
import { computed } from 'vue'
import { isWholeChip, NOT_RECORDED, type Caveats } from '@shared/board-test/caveats'
import { plural } from '@shared/values/format'
import NoticeBar from '../components/NoticeBar.vue'

const props = defineProps<Caveats>()

const chips = computed(() => props.untested.filter(isWholeChip))
const routine = computed(() => props.untested.filter((entry) => !isWholeChip(entry)))
</script>

<template>
  <section v-if="warnings.length || untested.length" class="stack close fixed" aria-label="Caveats">
    <NoticeBar v-if="warnings.length || chips.length" tone="warn">
      <div class="entries" tabindex="0" role="group" aria-label="Warnings and untested chips">
        <p v-for="entry in chips" :key="entry"><strong>Not tested.</strong> {{ entry }}</p>
        <p v-for="warning in warnings" :key="warning"><strong>Warning.</strong> {{ warning }}</p>
      </div>
    </NoticeBar>
    <p v-if="routine[0] === NOT_RECORDED" class="hint">{{ NOT_RECORDED }}</p>
    <details v-else-if="routine.length">
      <summary class="row muted">
        <ChevronRight class="fold" />Not tested: {{ plural(routine.length, chips.length ? 'more item' : 'item') }}
      </summary>
      <ul class="entries" tabindex="0" aria-label="Not tested">
        <li v-for="entry in routine" :key="entry">{{ entry }}</li>
      </ul>
    </details>
  </section>
</template>

<style scoped>
.entries {
  max-height: 20vh;
  overflow-y: auto;
}
ul {
  margin: var(--space-1) 0 0;
  padding-left: 40px;
  font-size: var(--text-sm);
}
</style>
