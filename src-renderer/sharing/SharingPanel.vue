<script setup lang="ts">
import { CloudUpload, Database } from '@lucide/vue'
import { ref } from 'vue'
import { describeRefusal, describeWaiting } from '@shared/sharing/backlog'
import { useAction } from '../components/action'
import FormField from '../components/inputs/FormField.vue'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import ReadoutStrip from '../components/ReadoutStrip.vue'
import ValueReadout from '../components/ValueReadout.vue'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

const topics = useTopics()
const address = ref('')
const password = ref('')
const action = useAction()

async function use(): Promise<void> {
  await call('sync.choose', { address: address.value, password: password.value })
  address.value = password.value = ''
}
</script>

<template>
  <div class="stack breaks sharing">
    <PanelCard v-if="topics.sync" title="Shared database">
      <template #actions>
        <button class="small" :disabled="action.busy" @click="action.run(() => call('sync.now'))">
          <CloudUpload /> Send now
        </button>
        <button
          v-if="!topics.sync.isFromEnvironment"
          class="small"
          :disabled="action.busy"
          @click="action.run(() => call('sync.choose', { address: null }))"
        >
          Stop sharing
        </button>
      </template>
      <ReadoutStrip>
        <ValueReadout label="Server" :value="topics.sync.server || null">
          {{ topics.sync.isFromEnvironment ? 'From PINBENCH_DATABASE_URL' : 'Remembered on this computer' }}
        </ValueReadout>
        <ValueReadout label="This station" :value="topics.sync.station">PINBENCH_STATION renames it</ValueReadout>
        <ValueReadout label="To send" :value="describeWaiting(topics.sync.waiting)">Sent between tests</ValueReadout>
      </ReadoutStrip>
      <NoticeBar v-if="topics.sync.problem" tone="warn">
        {{ topics.sync.problem }} Tests go on, and their runs wait here.
      </NoticeBar>
      <NoticeBar v-if="topics.sync.warning" tone="warn">{{ topics.sync.warning }}</NoticeBar>
      <NoticeBar v-if="topics.sync.refused.length" tone="fail">
        <p v-for="each in topics.sync.refused" :key="`${each.kind} ${each.id}`">{{ describeRefusal(each) }}</p>
        <p>The others are not held up. <strong>Send now</strong> offers these again.</p>
      </NoticeBar>
    </PanelCard>

    <PanelCard
      v-if="!topics.sync?.isFromEnvironment"
      :title="topics.sync ? 'Change the server' : 'Share with other benches'"
    >
      <p class="muted">
        Optional. This bench always keeps its own records. With a PostgreSQL server it also sends every run and repair
        there, the earlier ones too, and History can show all stations.
      </p>
      <form class="row end" @submit.prevent="action.run(use)">
        <FormField class="grow" label="Address">
          <input
            v-model.trim="address"
            placeholder="postgres://USER@HOST/DATABASE?sslmode=require"
            autocomplete="off"
            spellcheck="false"
          />
        </FormField>
        <FormField label="Password"><input v-model="password" type="password" autocomplete="off" /></FormField>
        <button type="submit" class="primary" :disabled="action.busy || !address"><Database /> Use</button>
      </form>
    </PanelCard>
    <NoticeBar v-if="action.error" tone="fail">{{ action.error }}</NoticeBar>
  </div>
</template>

<style scoped>
.sharing {
  max-width: 920px;
}
</style>
