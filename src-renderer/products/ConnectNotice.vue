<!-- After a switch to other wiring, or a start without the adapter, the way back to testing. -->
<script setup lang="ts">
import { connectHardware } from '../bench/connection'
import { useTest } from '../board-test/store'
import NoticeBar from '../components/NoticeBar.vue'
import { useTopics } from '../link/topics'
import { useShell } from '../shell/store'

const topics = useTopics()
const shell = useShell()
const test = useTest()

async function connect(): Promise<void> {
  await connectHardware()
  if (shell.connected) test.dropRefusal()
}
</script>

<template>
  <NoticeBar
    v-if="topics.setup.lastHardware && topics.bench.connection.status === 'disconnected' && !shell.linkLost"
    tone="warn"
  >
    The adapter is not connected. Check that it is wired for <strong>{{ topics.board.name }}</strong> first.
    <template #actions>
      <a class="button" href="#/setup">Wiring diagram</a>
      <button class="primary" @click="connect">It is wired: connect</button>
    </template>
  </NoticeBar>
</template>
