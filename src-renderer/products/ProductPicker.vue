<!-- In the head of Board test. A bench with one product shows only the way to add another. -->
<script setup lang="ts">
import { LibraryBig } from '@lucide/vue'
import { computed, defineAsyncComponent } from 'vue'
import { useTest } from '../board-test/store'
import { attempt } from '../components/toasts'
import { pendingOf } from '../drafts/pending'
import { useTopics } from '../link/topics'
import { useShell } from '../shell/store'
import ProductQuestion from './ProductQuestion.vue'
import { useProducts } from './store'

const LibraryDialog = defineAsyncComponent(() => import('./LibraryDialog.vue'))

const topics = useTopics()
const test = useTest()
const products = useProducts()
const shell = useShell()
/** In the route, so that a link can lead to it. */
const libraryOpen = computed({
  get: () => shell.query.open === 'products',
  set: (isOpen) => shell.go('test', isOpen ? { open: 'products' } : {}),
})

async function pick(event: Event): Promise<void> {
  const list = event.target as HTMLSelectElement
  const product = products.all[list.selectedIndex]
  list.value = `${topics.products.currentId}`
  // A scan that reached the list would choose a product by its first letter.
  list.blur()
  if (await attempt(() => products.choose(product))) test.dropRefusal()
}
</script>

<template>
  <select
    v-if="products.hasSeveral"
    aria-label="Product"
    :value="topics.products.currentId"
    :disabled="topics.test.running"
    @change="pick"
  >
    <option v-for="{ id, name, problem } in products.all" :key="id" :value="id" :disabled="problem !== null">
      {{ name }}{{ pendingOf(id).length ? ' (changes not applied)' : '' }}
    </option>
  </select>
  <button :disabled="topics.test.running" @click="libraryOpen = true"><LibraryBig />Products</button>
  <LibraryDialog v-if="libraryOpen" @close="shell.view === 'test' && (libraryOpen = false)" />
  <ProductQuestion />
</template>

<style scoped>
select {
  width: 220px;
}
</style>
