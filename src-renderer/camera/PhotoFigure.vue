<!-- A camera's photo. A click shows it large. -->
<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Photo } from '@shared/board-test/run'
import ModalDialog from '../components/ModalDialog.vue'

const props = defineProps<{ photo: Photo }>()

const isLarge = ref(false)
const source = computed(() => `data:image/jpeg;base64,${props.photo.jpeg}`)
</script>

<template>
  <figure class="photo stack tight">
    <figcaption class="hint">{{ photo.caption }}</figcaption>
    <button type="button" title="Show it large" @click="isLarge = true">
      <img :src="source" :alt="`Photo. ${photo.caption}`" />
    </button>
    <ModalDialog v-if="isLarge" large :title="photo.caption" close-label="Close" @close="isLarge = false">
      <img class="large" :src="source" alt="" />
    </ModalDialog>
  </figure>
</template>

<style scoped>
.photo > button {
  align-self: start;
  height: auto;
  padding: 0;
  overflow: hidden;
  cursor: zoom-in;
}
img {
  display: block;
  max-width: 100%;
  max-height: 300px;
}
img.large {
  width: 100%;
  max-height: none;
  height: 70vh;
  object-fit: contain;
}
</style>
