<!-- What the chip held just after the selected frame, as its model has it. -->
<script setup lang="ts">
import { chipOf } from '../chips'
import PanelCard from '../components/PanelCard.vue'
import ProvenanceTag from '../components/ProvenanceTag.vue'
import { useSignals } from './store'

const signals = useSignals()
</script>

<template>
  <PanelCard :title="signals.selectedFrame === null ? 'At the end' : `After frame ${signals.selectedFrame + 1}`">
    <template #actions>
      <button v-if="signals.selectedFrame !== null" class="small quiet" @click="signals.selectedFrame = null">
        Show the end
      </button>
      <ProvenanceTag source="modelled" />
    </template>
    <div class="stack close grow scrolls" tabindex="0" role="group" aria-label="The chip">
      <component :is="chipOf(signals.picture.chip).capturePicture(signals.picture)" v-if="signals.picture" />
    </div>
  </PanelCard>
</template>
