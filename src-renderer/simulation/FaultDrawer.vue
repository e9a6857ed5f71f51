<script setup lang="ts">
import { Bug, X } from '@lucide/vue'
import { computed, onMounted, ref, useTemplateRef, watch } from 'vue'
import { faultKinds, findFault } from '@shared/simulation/faults'
import { faultName } from '@shared/simulation/kind'
import { useCommanded } from '../components/inputs/commanded'
import FormField from '../components/inputs/FormField.vue'
import NumberField from '../components/inputs/NumberField.vue'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { useShell } from '../shell/store'

const topics = useTopics()
const shell = useShell()
const faults = useCommanded(
  () => topics.bench.faults,
  (faults) => call('bench.setFaults', { faults }),
)

const kinds = computed(() => faultKinds(topics.board))
const groups = computed(() => new Set(kinds.value.map(({ group }) => group)))
const chosen = ref(kinds.value[0].title)
const kind = computed(() => kinds.value.find(({ title }) => title === chosen.value) ?? kinds.value[0])
const values = ref<string[]>([])
watch(
  kind,
  ({ title, fields }) => {
    chosen.value = title
    values.value = fields.map(({ initial }) => initial)
  },
  { immediate: true },
)

const titleOf = (fault: string): string | undefined => findFault(topics.board, fault)?.title

const name = computed(() => faultName(kind.value, values.value))
const isPossible = computed(() => Boolean(findFault(topics.board, name.value)))

function inject(event: Event): void {
  if ((event.target as HTMLFormElement).querySelector('[aria-invalid="true"]')) return
  faults.value = [...new Set([...faults.value, name.value])]
}

const firstField = useTemplateRef('firstField')
onMounted(() => firstField.value?.focus())
</script>

<template>
  <aside class="fault-drawer stack" aria-label="Faults">
    <header class="row">
      <h2 class="grow title">Faults</h2>
      <button class="quiet icon" aria-label="Close the drawer" @click="shell.faultsOpen = false"><X /></button>
    </header>
    <p class="hint">A fault acts on the simulated board. Find it as you would on a real one.</p>
    <form class="stack" @submit.prevent="inject">
      <FormField label="Kind">
        <select ref="firstField" v-model="chosen">
          <optgroup v-for="group in groups" :key="group" :label="group">
            <option v-for="{ title } in kinds.filter((each) => each.group === group)" :key="title">
              {{ title }}
            </option>
          </optgroup>
        </select>
      </FormField>
      <div v-if="kind.fields.length > 0" :key="kind.title" class="fields">
        <template v-for="(field, index) in kind.fields" :key="field.label">
          <FormField v-if="'choices' in field" :label="field.label">
            <select v-model="values[index]">
              <option v-for="choice in field.choices" :key="choice" :value="choice">
                {{ field.titleOf?.(choice) ?? choice }}
              </option>
            </select>
          </FormField>
          <NumberField
            v-else
            :label="field.label"
            :range="field.range"
            :model-value="Number(values[index])"
            @update:model-value="values[index] = String($event)"
          />
        </template>
      </div>
      <p v-if="!isPossible" class="hint" role="status">A bridge needs two different ends.</p>
      <button class="primary" :disabled="!isPossible"><Bug /> Inject</button>
    </form>
    <hr />
    <div class="row">
      <h3 class="grow">On the board</h3>
      <button class="small" :disabled="faults.length === 0" @click="faults = []">Clear all</button>
    </div>
    <p v-if="faults.length === 0" class="muted">None: the board is good.</p>
    <ul v-else class="stack plain-list">
      <li v-for="fault in faults" :key="fault" class="row">
        <p class="grow">
          {{ titleOf(fault) }}<br /><code class="muted">{{ fault }}</code>
        </p>
        <button
          class="quiet small icon"
          :aria-label="`Clear ${fault}`"
          @click="faults = faults.filter((each) => each !== fault)"
        >
          <X />
        </button>
      </li>
    </ul>
  </aside>
</template>

<style scoped>
.fault-drawer {
  width: 250px;
  padding: var(--space-3) var(--space-4);
  overflow-y: auto;
  border-left: 1px solid var(--border);
  background: var(--surface);
}
.fields {
  display: flex;
  flex-wrap: wrap;
  gap: var(--space-2);
}
.fields > * {
  flex: auto;
}
ul {
  gap: 6px;
}
li {
  padding: 6px 6px 6px var(--space-3);
  border-radius: var(--radius-sm);
  background: var(--warn-soft);
  overflow-wrap: anywhere;
}
</style>
