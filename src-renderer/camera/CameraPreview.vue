<!-- What the camera sees now. -->
<script setup lang="ts">
import { Camera, CameraOff } from '@lucide/vue'
import { computed, ref } from 'vue'
import { messageOf } from '@shared/errors'
import EmptyState from '../components/EmptyState.vue'
import PanelCard from '../components/PanelCard.vue'
import { usePoll } from '../components/poll'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { useUsbCamera } from './usb'

const PAUSE_MS = 150

const topics = useTopics()
const usb = useUsbCamera()
const isUsb = computed(() => topics.camera.kind === 'usb')
const fetched = ref({ jpeg: '', problem: '' })
const problem = computed(() => (isUsb.value ? usb.problem : fetched.value.problem))

usePoll(async () => {
  if (isUsb.value || topics.camera.kind === 'none') return void (fetched.value = { jpeg: '', problem: '' })
  fetched.value = await call('camera.preview').then(
    (jpeg) => ({ jpeg, problem: '' }),
    (error) => ({ jpeg: '', problem: messageOf(error) }),
  )
}, PAUSE_MS)
</script>

<template>
  <PanelCard title="Preview">
    <EmptyState v-if="topics.camera.kind === 'none'" :icon="Camera" title="No camera">
      The operator is asked about the LEDs and the glass. A camera can answer instead.
    </EmptyState>
    <EmptyState v-else-if="problem" :icon="CameraOff" title="No picture">
      {{ problem }}
      <template v-if="isUsb" #actions><button type="button" @click="usb.reopen">Try again</button></template>
    </EmptyState>
    <video v-else-if="isUsb" :srcObject.prop="usb.stream ?? null" aria-label="Live picture" autoplay muted />
    <img v-else-if="fetched.jpeg" :src="`data:image/jpeg;base64,${fetched.jpeg}`" alt="Live picture" />
  </PanelCard>
</template>

<style scoped>
video,
img {
  flex: 1 1 0;
  width: 100%;
  min-height: 0;
  border-radius: var(--radius-sm);
  background: var(--surface-sunken);
  object-fit: contain;
}
</style>
