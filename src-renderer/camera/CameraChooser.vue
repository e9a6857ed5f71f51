<script setup lang="ts">
import { computed, ref } from 'vue'
import type { CameraChoice } from '@shared/camera/api'
import { useAction } from '../components/action'
import FormField from '../components/inputs/FormField.vue'
import SegmentedControl from '../components/inputs/SegmentedControl.vue'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { useUsbCamera } from './usb'

const KINDS: { value: CameraChoice['kind']; label: string }[] = [
  { value: 'none', label: 'None' },
  { value: 'usb', label: 'USB camera' },
  { value: 'snapshot', label: 'Snapshot address' },
  { value: 'sim', label: 'Simulated' },
]

const topics = useTopics()
const usb = useUsbCamera()
/** A snapshot camera is chosen only once it has an address. */
const isTyping = ref(false)
const address = ref('')
const choosing = useAction()
const kind = computed(() => (isTyping.value ? 'snapshot' : topics.camera.kind))
const isBusy = computed(() => topics.camera.teaching !== null || topics.test.running)

async function choose(choice: CameraChoice): Promise<void> {
  choosing.error = ''
  isTyping.value = choice.kind === 'snapshot'
  if (isTyping.value && !choice.address) return
  const sent = address.value
  await choosing.run(async () => {
    await call('camera.choose', choice)
    if (address.value === sent) address.value = ''
  })
}

function chooseUsb(event: Event): void {
  void choose({ kind: 'usb', name: (event.target as HTMLSelectElement).value || undefined })
}
</script>

<template>
  <PanelCard title="Camera">
    <SegmentedControl
      :model-value="kind"
      label="Kind of camera"
      :options="KINDS"
      :disabled="isBusy"
      @update:model-value="$event === kind || choose({ kind: $event })"
    />
    <FormField v-if="kind === 'usb'" label="Device">
      <select :value="topics.camera.name ?? ''" :disabled="isBusy" @change="chooseUsb">
        <option value="">The system's first camera</option>
        <option v-for="name in new Set([...usb.names, topics.camera.name ?? []].flat())" :key="name">{{ name }}</option>
      </select>
    </FormField>
    <form v-else-if="kind === 'snapshot'" class="stack" @submit.prevent="choose({ kind, address: address.trim() })">
      <div class="row end">
        <FormField class="grow" label="An address that gives a fresh PNG or JPEG at each request">
          <input v-model="address" placeholder="http://…" autocomplete="off" spellcheck="false" :disabled="isBusy" />
        </FormField>
        <button :disabled="isBusy || !address.trim()">Use</button>
      </div>
      <p v-if="topics.camera.kind === 'snapshot'" class="hint">In use: {{ topics.camera.description }}.</p>
    </form>
    <p v-else-if="kind === 'sim'" class="hint">
      A poor camera over the simulated board. Each board under test lies a little differently, in other light.
    </p>
    <NoticeBar v-if="choosing.error" tone="fail">{{ choosing.error }}</NoticeBar>
  </PanelCard>
</template>
