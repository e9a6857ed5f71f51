<!-- The part of the filter that the list and the statistics share. -->
<script setup lang="ts">
import { FilterX } from '@lucide/vue'
import { localDay } from '@shared/board-test/run-format'
import type { Catalog } from '@shared/history/api'
import FormField from '../components/inputs/FormField.vue'
import { useHistory } from './store'

defineProps<{ catalog: Catalog }>()
const history = useHistory()

function today(): void {
  history.from = history.to = localDay(new Date())
}
</script>

<template>
  <FormField v-if="catalog.plans.length > 1" label="Plan" class="plan">
    <select v-model="history.plan">
      <option value="">Any</option>
      <option v-for="plan in catalog.plans" :key="plan" :value="plan">{{ plan }}</option>
    </select>
  </FormField>
  <FormField v-if="catalog.stations" label="Station" class="station">
    <select v-model="history.station">
      <option value="">Any</option>
      <option v-for="station in catalog.stations" :key="station" :value="station">{{ station }}</option>
    </select>
  </FormField>
  <FormField label="From"><input v-model="history.from" type="date" max="9999-12-31" /></FormField>
  <FormField label="To"><input v-model="history.to" type="date" max="9999-12-31" /></FormField>
  <button type="button" @click="today">Today</button>
  <button type="button" class="quiet" @click="history.clearFilter"><FilterX /> Clear</button>
</template>

<style scoped>
.plan {
  width: 140px;
}
.station {
  width: 120px;
}
</style>
