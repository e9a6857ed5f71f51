<script setup lang="ts">
import { FolderOpen, Plus } from '@lucide/vue'
import { ref } from 'vue'
import type { Board } from '@shared/board/schema'
import { useBoard } from '../board/store'
import type { Action } from '../components/action'
import FormField from '../components/inputs/FormField.vue'
import { pickYaml } from '../components/yaml-files'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

/** The dialog's, which shows its error. */
defineProps<{ action: Action }>()

const COPY = -1

const topics = useTopics()
const store = useBoard()
const name = ref('')
const example = ref(COPY)

async function add(board?: Board): Promise<void> {
  await call('products.add', { name: name.value.trim() || (board?.name ?? `${topics.board.name} (copy)`), board })
  name.value = ''
}

async function addFromFile(): Promise<void> {
  const file = await pickYaml()
  if (file) await add(await call('setup.readBoard', file))
}
</script>

<template>
  <form class="row end" @submit.prevent="action.run(() => add(store.library?.examples[example]))">
    <FormField label="New product" class="grow"
      ><input v-model="name" maxlength="200" placeholder="Its name"
    /></FormField>
    <FormField label="Start from" class="start">
      <select v-model="example">
        <option :value="COPY">A copy of {{ topics.board.name }}</option>
        <optgroup label="Examples">
          <option v-for="(board, index) in store.library?.examples" :key="index" :value="index">
            {{ board.name }}
          </option>
        </optgroup>
      </select>
    </FormField>
    <button class="primary"><Plus />Add</button>
    <button type="button" @click="action.run(addFromFile)"><FolderOpen />Add a board file</button>
  </form>
</template>

<style scoped>
.start {
  width: 220px;
}
</style>
