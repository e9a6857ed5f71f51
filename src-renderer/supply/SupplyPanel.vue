<script setup lang="ts">
import { Search, Zap } from '@lucide/vue'
import { computed, ref } from 'vue'
import { messageOf } from '@shared/errors'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import FormField from '../components/inputs/FormField.vue'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'

const topics = useTopics()
const address = ref(topics.supply.address ?? '')
const working = ref(false)
const outcome = ref<{ tone: 'pass' | 'warn' | 'fail'; message: string }>()

const hint = computed(() => {
  const { address } = topics.supply
  if (!address) return 'Optional. Without one, power the board by hand before you connect the adapter.'
  return topics.board.power
    ? `On hardware, ${address} feeds the board.`
    : `${address} is not used for this board, which has no supply rail. Add one under Board.`
})

async function perform(work: () => Promise<typeof outcome.value>): Promise<void> {
  working.value = true
  outcome.value = await work().catch((error: unknown) => ({ tone: 'fail' as const, message: messageOf(error) }))
  working.value = false
}

const use = (): Promise<void> =>
  perform(async () => {
    const name = await call('supply.choose', { address: address.value })
    return { tone: 'pass', message: `${name} answers, and is remembered. Connect the adapter to use it.` }
  })

const forget = (): Promise<void> =>
  perform(async () => {
    await call('supply.choose', { address: null })
    address.value = ''
    return undefined
  })

const find = (): Promise<void> =>
  perform(async () => {
    const found = await call('supply.find')
    address.value = found[0] ?? address.value
    return found.length
      ? { tone: 'pass', message: `Found ${found.join(', ')}.` }
      : { tone: 'warn', message: 'No Korad is on a USB port. For a Rigol, enter the address that its LAN menu shows.' }
  })
</script>

<template>
  <PanelCard title="Bench supply">
    <form class="row entry" @submit.prevent="use">
      <FormField class="grow" label="Address of a Rigol DP800 or a Korad KA3005P">
        <input
          v-model.trim="address"
          placeholder="rigol://HOST:5555 or korad:PORT"
          autocomplete="off"
          spellcheck="false"
        />
      </FormField>
      <button type="button" :disabled="working" @click="find"><Search /> Find</button>
      <button type="submit" :disabled="working || !address"><Zap /> Use</button>
      <button v-if="topics.supply.address" type="button" :disabled="working" @click="forget">Forget</button>
    </form>
    <p class="hint">{{ hint }}</p>
    <NoticeBar v-if="outcome" :tone="outcome.tone">{{ outcome.message }}</NoticeBar>
  </PanelCard>
</template>

<style scoped>
.entry {
  align-items: end;
}
</style>
