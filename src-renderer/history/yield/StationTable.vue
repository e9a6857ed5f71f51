<script setup lang="ts">
import type { Statistics } from '@shared/history/api'
import { formatYield, runCount } from '@shared/history/yield'
import PanelCard from '../../components/PanelCard.vue'

defineProps<{ stations: NonNullable<Statistics['stations']> }>()
</script>

<template>
  <PanelCard title="Stations">
    <table>
      <thead>
        <tr>
          <th>Station</th>
          <th class="number">First-pass yield</th>
          <th class="number">Boards judged here first</th>
          <th class="number">Runs</th>
          <th class="number">Failed</th>
          <th class="number">Errors</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="each in stations" :key="each.station">
          <th scope="row">{{ each.station }}</th>
          <td class="number">{{ formatYield(each) }}</td>
          <td class="number">{{ each.firstPass.passed + each.firstPass.failed }}</td>
          <td class="number">{{ runCount(each) }}</td>
          <td class="number">{{ each.runs.fail }}</td>
          <td class="number">{{ each.runs.error }}</td>
        </tr>
      </tbody>
    </table>
  </PanelCard>
</template>
