<script setup lang="ts">
import { Search, Zap } from '@lucide/vue'
import { computed, ref } from 'vue'
import { useAction } from '../components/action'
import FormField from '../components/inputs/FormField.vue'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

type Outcome = { tone: 'pass' | 'warn'; message: string } | undefined

const topics = useTopics()
const address = ref(topics.supply.address ?? '')
const action = useAction()
const outcome = ref<Outcome>()

const hint = computed(() => {
  const { address } = topics.supply
  if (!address) return 'Optional. Without one, power the board by hand before you connect the adapter.'
  return topics.board.power
    ? `On hardware, ${address} feeds the board.`
    : `${address} is not used for this board, which has no supply rail. Add one under Board.`
})

async function use(): Promise<Outcome> {
  const name = await call('supply.choose', { address: address.value })
  return { tone: 'pass', message: `${name} answers, and is remembered. Connect the adapter to use it.` }
}

async function forget(): Promise<undefined> {
  await call('supply.choose', { address: null })
  address.value = ''
}

async function find(): Promise<Outcome> {
  const found = await call('supply.find')
  address.value = found[0] ?? address.value
  return found.length
    ? { tone: 'pass', message: `Found ${found.join(', ')}.` }
    : { tone: 'warn', message: 'No Korad is on a USB port. For a Rigol, enter the address that its LAN menu shows.' }
}

async function show(work: () => Promise<Outcome>): Promise<void> {
  outcome.value = await action.run(work)
}
</script>

<template>
  <PanelCard title="Bench supply">
    <form class="row end" @submit.prevent="show(use)">
      <FormField class="grow" label="Address of a Rigol DP800 or a Korad KA3005P">
        <input
          v-model.trim="address"
          placeholder="rigol://HOST:5555 or korad:PORT"
          autocomplete="off"
          spellcheck="false"
        />
      </FormField>
      <button type="button" :disabled="action.busy" @click="show(find)"><Search /> Find</button>
      <button type="submit" :disabled="action.busy || !address"><Zap /> Use</button>
      <button v-if="topics.supply.address" type="button" :disabled="action.busy" @click="show(forget)">Forget</button>
    </form>
    <p class="hint">{{ hint }}</p>
    <NoticeBar v-if="action.error" tone="fail">{{ action.error }}</NoticeBar>
    <NoticeBar v-else-if="outcome" :tone="outcome.tone">{{ outcome.message }}</NoticeBar>
  </PanelCard>
</template>
