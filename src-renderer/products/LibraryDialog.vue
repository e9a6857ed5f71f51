<script setup lang="ts">
import { Pencil, Trash2 } from '@lucide/vue'
import { ref } from 'vue'
import type { ProductSummary } from '@shared/products/api'
import { useTest } from '../board-test/store'
import { useAction } from '../components/action'
import ModalDialog from '../components/ModalDialog.vue'
import NoticeBar from '../components/NoticeBar.vue'
import { pendingOf } from '../drafts/pending'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import AddProduct from './AddProduct.vue'
import ProductForm from './ProductForm.vue'
import { useProducts } from './store'

const emit = defineEmits<{ close: [] }>()

const topics = useTopics()
const test = useTest()
const products = useProducts()
const action = useAction()
const editingId = ref<number>()
const removingId = ref<number>()

const isCurrent = ({ id }: ProductSummary): boolean => id === topics.products.currentId
const isEdited = ({ id }: ProductSummary): boolean =>
  id === editingId.value || pendingOf(id).some(({ key }) => key.subject === 'product')

async function remove({ id }: ProductSummary): Promise<void> {
  await call('products.remove', { id })
  removingId.value = undefined
}

async function choose(product: ProductSummary): Promise<void> {
  if (!(await products.choose(product))) return
  test.dropRefusal()
  emit('close')
}
</script>

<template>
  <ModalDialog title="Products" close-label="Close" :style="{ width: '780px' }" @close="emit('close')">
    <p class="muted">
      A product is a board with its plan. If it has a serial pattern, a scan chooses it. The pattern is a regular
      expression that the whole serial must match, such as <code>PB-\d+</code>.
    </p>
    <div class="list scrolls">
      <table aria-label="Products">
        <thead>
          <tr>
            <th>Board</th>
            <th>Plan</th>
            <th>Serial pattern</th>
            <th class="actions"><span class="visually-hidden">Actions</span></th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="product in products.all" :key="product.id" :class="{ selected: isCurrent(product) }">
            <td v-if="isEdited(product)" colspan="4" @focusin="editingId = product.id">
              <ProductForm :product :on-done="() => (editingId = undefined)" />
            </td>
            <template v-else>
              <th scope="row">
                {{ product.name }}
                <span v-if="pendingOf(product.id).length" class="tag tone-warn">Changes not applied</span>
              </th>
              <td v-if="removingId === product.id" colspan="3">
                <div class="row">
                  <span class="grow"
                    >Remove it{{ pendingOf(product.id).length ? ', with those changes' : '' }}? Its test records
                    stay.</span
                  >
                  <button class="small danger" @click="action.run(() => remove(product))">Remove</button>
                  <button class="small" @click="removingId = undefined">Keep</button>
                </div>
              </td>
              <template v-else>
                <td v-if="product.problem" colspan="2" class="problem">{{ product.problem }}</td>
                <template v-else>
                  <td :class="{ muted: !product.planName }">{{ product.planName ?? 'Full plan' }}</td>
                  <td>
                    <code v-if="product.serialPattern">{{ product.serialPattern }}</code><span v-else class="muted"
                      >None</span
                    >
                  </td>
                </template>
                <td>
                  <div class="row tight">
                    <button
                      class="small choose"
                      :aria-pressed="isCurrent(product)"
                      :disabled="product.problem !== null"
                      @click="action.run(() => choose(product))"
                    >
                      {{ isCurrent(product) ? 'On the bench' : 'Choose' }}
                    </button>
                    <button
                      class="small icon quiet"
                      :aria-label="`Edit ${product.name}`"
                      title="Name and serial pattern"
                      :disabled="product.problem !== null"
                      @click="editingId = product.id"
                    >
                      <Pencil />
                    </button>
                    <button
                      class="small icon quiet"
                      :aria-label="`Remove ${product.name}`"
                      :title="isCurrent(product) ? 'Choose another product first' : 'Remove'"
                      :disabled="isCurrent(product)"
                      @click="removingId = product.id"
                    >
                      <Trash2 />
                    </button>
                  </div>
                </td>
              </template>
            </template>
          </tr>
        </tbody>
      </table>
    </div>
    <AddProduct :action />
    <NoticeBar v-if="action.error" tone="fail">{{ action.error }}</NoticeBar>
  </ModalDialog>
</template>

<style scoped>
.list {
  max-height: 320px;
  border: 1px solid var(--border);
  border-radius: var(--radius-sm);
}
table {
  table-layout: fixed;
  overflow-wrap: anywhere;
}
.actions {
  width: 184px;
}
.choose {
  flex: 1;
}
</style>
