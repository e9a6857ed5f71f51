<script setup lang="ts">
import { Check, GraduationCap, TriangleAlert } from '@lucide/vue'
import { computed } from 'vue'
import { listed } from '@shared/values/format'
import { useBoard } from '../board/store'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import { attempt, notify } from '../components/toasts'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

const topics = useTopics()
const board = useBoard().draft
const camera = computed(() => topics.camera)
const obstacle = computed(() => {
  if (topics.bench.connection.status !== 'connected') return 'Connect the adapter first.'
  if (!camera.value.canSee) return 'The simulated camera cannot see a real board.'
  if (!camera.value.displays.length) return 'This board shows nothing that a camera could judge.'
  if (board.changed) return 'Apply or discard the changes to the board first.'
  return topics.test.running ? 'A board test is running.' : ''
})

async function teach(): Promise<void> {
  const report = await attempt(() => call('camera.teach'))
  if (report?.displays.every(({ unseen, optional }) => optional || !unseen.length))
    notify('The camera has learned the board.')
}
</script>

<template>
  <PanelCard title="Teaching">
    <p class="muted">
      Put a good board in the fixture, with its LEDs and glass filling the picture, and keep clear. Pinbench shows coded
      patterns and finds each one. What it learns is kept with the board.
    </p>
    <div v-if="camera.teaching !== null" class="row teach">
      <progress class="grow" :value="camera.teaching" aria-label="Teaching" />
      <span class="hint">Esc stops it</span>
    </div>
    <div v-else class="row teach">
      <button type="button" class="primary" :disabled="obstacle !== ''" @click="teach"><GraduationCap /> Teach</button>
      <span class="hint">{{ obstacle }}</span>
    </div>
    <NoticeBar v-if="camera.problem" tone="fail">{{ camera.problem }}</NoticeBar>

    <table v-if="camera.displays.length">
      <thead>
        <tr>
          <th>Display</th>
          <th>Judged by</th>
          <th class="number">Seen</th>
          <th class="number">Camera late</th>
          <th class="number">Switches in</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="each in camera.displays" :key="each.title">
          <th scope="row">{{ each.title }}</th>
          <td>
            <span v-if="each.problem" class="tag tone-warn"><TriangleAlert /> operator</span>
            <span v-else class="tag tone-pass"><Check /> camera</span>
          </td>
          <td class="number">{{ each.seen }} of {{ each.seen + each.unseen.length }}</td>
          <td class="number">{{ each.lateMs === null ? '–' : `${each.lateMs} ms` }}</td>
          <td class="number">{{ each.switchMs === null ? '–' : `${each.switchMs} ms` }}</td>
        </tr>
      </tbody>
    </table>
    <template v-for="each in topics.board.taught ? camera.displays : []" :key="each.title">
      <NoticeBar v-if="each.problem && !each.optional" tone="warn">
        Teach the camera again: {{ each.problem }}.
        <template v-if="each.seen">Not seen: {{ listed(each.unseen, 24) }}.</template>
      </NoticeBar>
      <NoticeBar v-else-if="each.overRange.length" tone="warn">
        {{ each.title }}: too bright in the picture to tell a dim one: {{ listed(each.overRange) }}.
      </NoticeBar>
    </template>
  </PanelCard>
</template>

<style scoped>
.teach {
  min-height: 32px;
}
</style>
