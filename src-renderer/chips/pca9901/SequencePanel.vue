<script setup lang="ts">
import { Plus, X } from '@lucide/vue'
import { computed } from 'vue'
import { MAX_ELEMENTS, OFF_TIME, ON_TIME, storedElement, type BlinkElement } from '@shared/chips/pca9901/facts'
import NumberField from '../../components/inputs/NumberField.vue'
import PanelCard from '../../components/PanelCard.vue'
import BlinkTimeline from './BlinkTimeline.vue'
import { useBlinkStore } from './store'
import TapPad from './TapPad.vue'

const store = useBlinkStore()
const stored = computed(() => store.asked.map(storedElement))

function change({ onMs, offMs }: BlinkElement, kept: BlinkElement): string {
  if (onMs > ON_TIME.max || offMs > OFF_TIME.max) return 'saturated'
  return onMs === kept.onMs && offMs === kept.offMs ? '' : 'rounded'
}
</script>

<template>
  <PanelCard title="Sequence">
    <template #actions><TapPad @tapped="store.asked = $event" /></template>
    <BlinkTimeline
      :elements="store.asked"
      :stored
      editable
      @edit="(element, field, ms) => (store.asked[element][field] = ms)"
    />
    <div class="elements">
      <div
        v-for="(element, index) in store.asked"
        :key="index"
        class="element"
        role="group"
        :aria-label="`Element ${index + 1}`"
      >
        <div class="columns">
          <NumberField v-model="element.onMs" :label="`ON ${index + 1}`" :range="ON_TIME" />
          <NumberField v-model="element.offMs" :label="`OFF ${index + 1}`" :range="OFF_TIME" />
        </div>
        <div class="row hint">
          <p class="truncate">
            Stores <strong>{{ stored[index].onMs }} / {{ stored[index].offMs }} ms</strong>
          </p>
          <span v-if="change(element, stored[index])" class="tag tone-warn">{{ change(element, stored[index]) }}</span>
          <button
            class="quiet small icon"
            :aria-label="`Remove element ${index + 1}`"
            :disabled="store.asked.length === 1"
            @click="store.asked.splice(index, 1)"
          >
            <X />
          </button>
        </div>
      </div>
      <button
        v-if="store.asked.length < MAX_ELEMENTS"
        class="add"
        @click="store.asked.push({ ...stored[stored.length - 1] })"
      >
        <Plus /> Add an element
      </button>
    </div>
  </PanelCard>
</template>

<style scoped>
.elements {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(max(210px, 30%), 1fr));
  gap: var(--space-2);
  margin-top: -6px;
}
.element {
  padding: 6px var(--space-2) 2px;
  border: 1px solid var(--border);
  border-radius: var(--radius-sm);
}
.element .row {
  margin-top: var(--space-1);
}
.element .row button {
  margin-left: auto;
}
.element strong {
  color: var(--text);
}
.add {
  height: auto;
  min-height: var(--control-height);
  border-style: dashed;
  background: none;
  color: var(--text-muted);
}
</style>
