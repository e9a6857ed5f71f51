<!-- A product's name and serial pattern, while they are edited. -->
<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'
import { productSchema, type Product } from '@shared/drafts/api'
import type { ProductSummary } from '@shared/products/api'
import { provideDraft, useDraft } from '../drafts/draft'
import DraftActions from '../drafts/DraftActions.vue'
import DraftField from '../drafts/DraftField.vue'
import DraftNotices from '../drafts/DraftNotices.vue'
import FieldGroup from '../drafts/FieldGroup.vue'
import { schemaProblems } from '../drafts/fields'
import { nameProblems } from './names'

const NAME = { label: 'Name', path: ['name'] }
const PATTERN = { label: 'Serial pattern', path: ['serialPattern'], empty: 'any serial' }

const { product, onDone } = defineProps<{ product: ProductSummary; onDone: () => void }>()

const draft = useDraft<Product>({
  key: () => ({ productId: product.id, subject: 'product' }),
  applied: () => ({ name: product.name, serialPattern: product.serialPattern ?? undefined }),
  problemsOf: (edited) => [...schemaProblems(productSchema, edited), ...nameProblems(edited.name, product.id)],
  labelOf: ([field]) => (field === 'name' ? NAME : PATTERN).label,
})
provideDraft(draft)
const root = useTemplateRef('root')
onMounted(() => draft.changed || root.value?.querySelector('input')?.select())
</script>

<template>
  <div ref="root" class="stack form" role="group" :aria-label="product.name">
    <FieldGroup :fields="[NAME, PATTERN]" columns="1fr 1fr 290px">
      <DraftField :field="NAME" />
      <DraftField :field="PATTERN" />
      <div class="row actions">
        <DraftActions v-if="draft.changed" :draft pending="Not applied" :on-applied="onDone" />
        <button v-else @click="onDone">Done</button>
      </div>
    </FieldGroup>
    <DraftNotices :draft />
  </div>
</template>

<style scoped>
.form {
  padding: var(--space-1) 0;
}
.actions {
  justify-content: flex-end;
}
</style>
