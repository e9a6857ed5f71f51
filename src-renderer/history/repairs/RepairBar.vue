<!-- The repairs of a failed run, and the way to record one more. -->
<script setup lang="ts">
import { Wrench } from '@lucide/vue'
import { ref } from 'vue'
import type { RunRecord } from '@shared/board-test/run'
import { describeAuthor, describeRepair, type Repair } from '@shared/history/repairs'
import { useShortcuts } from '../../keyboard/keys'
import RepairDialog from './RepairDialog.vue'

defineProps<{ run: RunRecord; allStations?: boolean; repairs: Repair[] }>()

const isOpen = ref(false)

useShortcuts({ f4: () => (isOpen.value = true) })
</script>

<template>
  <section class="row fixed repair-bar" aria-label="Repairs">
    <button type="button" aria-keyshortcuts="F4" @click="isOpen = true">
      <Wrench />Record repair <kbd aria-hidden="true">F4</kbd>
    </button>
    <div class="grow breaks">
      <p v-for="repair in repairs" :key="repair.uid">
        <strong>{{ describeRepair(repair) }}.</strong> {{ repair.note }}
        <span class="hint">{{ describeAuthor(repair) }}</span>
      </p>
    </div>
    <RepairDialog v-if="isOpen" :run :all-stations @close="isOpen = false" />
  </section>
</template>

<style scoped>
.repair-bar {
  gap: var(--space-3);
}
</style>
