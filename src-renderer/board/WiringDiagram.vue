<script setup lang="ts">
import { computed } from 'vue'
import { HEADERS } from '@shared/board/headers'
import type { Board } from '@shared/board/schema'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import ChipWiring from './ChipWiring.vue'
import { malformedFields } from './draft'
import { protectionNotes, schematicOf } from './schematic'
import { useBoard } from './store'

const board = useBoard().draft
/** While a number is half typed, the diagram stays as it was. */
const drawn = computed<Board | undefined>((last) => (malformedFields(board.edited).length ? last : board.edited))
const chips = computed(() => (drawn.value ? schematicOf(drawn.value) : []))
const adapterName = computed(() => HEADERS[board.edited.adapter.header].title.split(/\W/)[0])
</script>

<template>
  <PanelCard title="Wiring">
    <template #actions><span class="hint">Numbers on the wires are package pins</span></template>
    <NoticeBar v-if="board.errors.length" tone="fail"
      >Do not wire from this diagram until the board has no errors.</NoticeBar
    >
    <ul v-if="drawn" class="hint" aria-label="Series resistors">
      <li v-for="note in protectionNotes(drawn)" :key="note">{{ note }}</li>
    </ul>
    <figure v-for="chip in chips" :key="chip.key">
      <ChipWiring :chip :adapter-name />
      <figcaption v-if="chip.notes.length">
        <ul class="hint">
          <li v-for="note in chip.notes" :key="note">{{ note }}</li>
        </ul>
      </figcaption>
    </figure>
  </PanelCard>
</template>

<style scoped>
figure {
  width: 100%;
  max-width: 680px;
  margin: 0 auto var(--space-2);
}
figcaption {
  margin-top: 6px;
}
ul {
  margin: 0;
  padding-left: var(--space-4);
}
</style>
