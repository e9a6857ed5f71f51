import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import { BenchError } from '@shared/errors'
import type { ProductSummary } from '@shared/products/api'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

/** What must be answered before a product goes on the bench. No product is a refusal. */
export type Question = { answer(product?: ProductSummary): void } & (
  | { kind: 'which'; serial: string; candidates: ProductSummary[] }
  | { kind: 'rewire'; serial?: string; product: ProductSummary; changes: string[] }
)

export const useProducts = defineStore('products', () => {
  const topics = useTopics()
  const question = shallowRef<Question>()
  const all = computed(() => topics.products.all)
  const hasSeveral = computed(() => all.value.length > 1)

  function ask(put: (answer: Question['answer']) => Question): Promise<ProductSummary | undefined> {
    question.value?.answer()
    return new Promise<ProductSummary | undefined>((answer) => (question.value = put(answer)))
  }

  function answer(product?: ProductSummary): void {
    question.value?.answer(product)
    question.value = undefined
  }

  /** Resolves to whether the product is on the bench. */
  async function choose(product: ProductSummary, serial?: string): Promise<boolean> {
    const { id } = product
    const { switched, wiringChanges: changes } = await call('products.choose', { id })
    if (switched) return true
    if (!(await ask((answer) => ({ kind: 'rewire', serial, product, changes, answer })))) return false
    return (await call('products.choose', { id, confirmed: true })).switched
  }

  /** Puts the serial's product on the bench, or throws why the serial cannot be tested yet. */
  async function chooseFor(serial: string): Promise<void> {
    const ids = await call('products.match', { serial })
    const candidates = all.value.filter(({ id }) => ids.includes(id))
    const product =
      candidates.length > 1 ? await ask((answer) => ({ kind: 'which', serial, candidates, answer })) : candidates[0]
    if (!product)
      throw new BenchError('input', `The serial matches ${candidates.length} products, and none was chosen.`)
    if (product.id === topics.products.currentId) return
    if (!(await choose(product, serial)))
      throw new BenchError(
        'input',
        `The serial is for “${product.name}”, and the bench is wired for “${topics.board.name}”.`,
      )
    if (topics.bench.connection.status !== 'connected')
      throw new BenchError('input', `Wire the adapter for “${product.name}”, connect it, and scan again.`)
  }

  return { all, hasSeveral, question, answer, choose, chooseFor }
})
