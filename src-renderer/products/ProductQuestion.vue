<!-- The focus starts on the text, so that a stray Enter answers nothing. -->
<script setup lang="ts">
import { Cable } from '@lucide/vue'
import { onBeforeUnmount } from 'vue'
import ModalDialog from '../components/ModalDialog.vue'
import { useTopics } from '../link/topics'
import { useShell } from '../shell/store'
import { useProducts } from './store'

const topics = useTopics()
const shell = useShell()
const products = useProducts()

/** A dialog that gives way to the next one reports its closing late. */
function closed(kind: string): void {
  if (products.question?.kind === kind) products.answer()
}

onBeforeUnmount(() => products.answer())
</script>

<template>
  <ModalDialog
    v-if="products.question?.kind === 'which'"
    title="Which product is this?"
    close-label="Cancel"
    @close="closed('which')"
  >
    <p tabindex="-1" autofocus>
      The serial <strong>{{ products.question.serial }}</strong> matches the patterns of
      {{ products.question.candidates.length }} products.
    </p>
    <div class="stack close candidates">
      <button
        v-for="product in products.question.candidates"
        :key="product.id"
        class="large"
        @click="products.answer(product)"
      >
        <span class="truncate">{{ product.name }}</span> <code class="hint truncate">{{ product.serialPattern }}</code>
      </button>
    </div>
  </ModalDialog>

  <ModalDialog
    v-else-if="products.question"
    :title="`Switch to “${products.question.product.name}”?`"
    close-label="Cancel"
    @close="closed('rewire')"
  >
    <p tabindex="-1" autofocus>
      <template v-if="products.question.serial">
        The serial <strong>{{ products.question.serial }}</strong> belongs to it.
      </template>
      It is wired differently from “{{ topics.board.name }}”:
    </p>
    <ul tabindex="0" aria-label="Wiring changes">
      <li v-for="change in products.question.changes" :key="change">{{ change }}</li>
    </ul>
    <p v-if="!shell.simulated" class="muted">
      The adapter lets go of every pin and is disconnected. Change the wiring after that, and then connect again.
    </p>
    <template #actions>
      <button class="primary" @click="products.answer(products.question.product)"><Cable />Switch</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
p {
  outline: none;
  overflow-wrap: anywhere;
}
.candidates button {
  justify-content: space-between;
}
ul {
  max-height: 260px;
  margin: 0;
  padding: var(--space-2) var(--space-3) var(--space-2) 28px;
  overflow-y: auto;
  border-radius: var(--radius-sm);
  background: var(--surface-sunken);
}
</style>
