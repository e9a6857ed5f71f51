import { defineStore } from 'pinia'
import { computed, watch } from 'vue'
import { desk, refusal } from '../keyboard/refusals'
import type { Scan } from '../keyboard/scanner'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { useProducts } from '../products/store'
import { useShell } from '../shell/store'
import { useOperator } from './operator'

export const useTest = defineStore('test', () => {
  const topics = useTopics()
  const shell = useShell()
  const products = useProducts()
  const operator = useOperator()

  /** Another product's verdict is not shown, so that it is not taken for this one's. */
  const run = computed(() => {
    const { run } = topics.test
    return products.hasSeveral && run?.board.name !== topics.board.name ? null : run
  })

  /** Once its cause is mended. It stays over an old verdict. */
  function dropRefusal(): void {
    if (!run.value) refusal.value = null
  }

  watch(
    () => (topics.test.running ? (topics.test.run?.serial ?? '') : null),
    (serial) => desk.follow(serial, performance.now()),
    { immediate: true, flush: 'sync' },
  )

  function start(serial: string): Promise<void> {
    const simulatedOperator = shell.simulated && operator.simulated
    return call('test.start', { serial, operator: operator.name, simulatedOperator })
  }

  /** Resolves to whether a test began. */
  function take(scan: Scan): Promise<boolean> {
    return desk.scan(scan, async (serial) => {
      if (products.hasSeveral) await products.chooseFor(serial)
      await start(serial)
    })
  }

  /** Keeps the product. `typed` is what stands in the serial field. */
  function retest(typed: string): void {
    if (run.value) void desk.retest(run.value.serial, typed, start)
  }

  return { refusal, run, dropRefusal, take, retest }
})
