<!-- Where a test starts. A scan comes from wherever the focus is; the field is for a serial that is typed. -->
<script setup lang="ts">
import { Play, RotateCcw, Square } from '@lucide/vue'
import { computed, onMounted, ref, useTemplateRef, watch } from 'vue'
import { attempt } from '../components/toasts'
import { useScans, useShortcuts } from '../keyboard/keys'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { useShell } from '../shell/store'
import { useOperator } from './operator'
import { useTest } from './store'

const topics = useTopics()
const shell = useShell()
const store = useTest()
const operator = useOperator()
const field = useTemplateRef('field')
const serial = ref('')
const running = computed(() => topics.test.running)

async function submit({ timeStamp }: Event): Promise<void> {
  if (serial.value === '') return
  const text = serial.value
  serial.value = ''
  if ((await store.take({ text, startedMs: timeStamp, isWhole: true })) || serial.value !== '') return
  serial.value = text
  requestAnimationFrame(() => field.value?.select())
}

const retest = (): void => store.retest(serial.value)

const focus = (): void => field.value?.focus()
onMounted(focus)
watch([running, () => topics.test.run?.id], focus, { flush: 'post' })

useShortcuts({ f2: retest })
useScans({
  field: () => field.value,
  take(scan) {
    serial.value = ''
    void store.take(scan)
  },
})
</script>

<template>
  <form class="row wrap" @submit.prevent="submit">
    <input
      ref="field"
      v-model="serial"
      class="large serial"
      aria-label="Serial"
      :placeholder="running ? `Testing ${topics.test.run?.serial}` : 'Scan or type a serial'"
      autocomplete="off"
      spellcheck="false"
      :disabled="running"
    />
    <button v-if="running" type="button" class="large danger" @click="attempt(() => call('test.abort'))">
      <Square />Stop <kbd>Esc</kbd>
    </button>
    <button v-else class="large primary"><Play />Test <kbd>Enter</kbd></button>
    <button type="button" class="large" :disabled="running || !store.run" @click="retest">
      <RotateCcw />Retest <kbd>F2</kbd>
    </button>
    <input
      v-model="operator.name"
      class="large operator"
      aria-label="Operator"
      placeholder="Operator"
      maxlength="200"
      :disabled="running"
    />
    <label v-if="shell.simulated" class="row" title="Answers each prompt by looking at the simulated board">
      <input v-model="operator.simulated" type="checkbox" :disabled="running" />Simulated operator
    </label>
  </form>
</template>

<style scoped>
.serial {
  flex: 1 1 240px;
}
.serial:disabled {
  opacity: 1;
}
.operator {
  width: 170px;
  margin-left: var(--space-2);
}
</style>
