import { onScopeDispose, shallowReactive, watch } from 'vue'
import { messageOf } from '@shared/errors'
import { useHistory } from './store'

export interface Query<Result> {
  /** Undefined before the first answer and after an error. The last answer stays while the next is on its way. */
  result: Result | undefined
  error: string | null
}

/**
 * Asks again whenever the input or the records change. A null input asks nothing. New records wait for the answer
 * that is on its way, or a slow one would never be shown on a busy line.
 */
export function useQuery<Input, Result>(
  input: () => Input | null,
  ask: (input: Input) => Promise<Result>,
  revision = (): unknown => useHistory().revision,
): Query<Result> {
  const query = shallowReactive<Query<Result>>({ result: undefined, error: null })
  let asking: object | undefined

  async function refresh(): Promise<void> {
    const turn = (asking = {})
    const [asked, known] = [input(), revision()]
    const answer = await Promise.resolve(asked === null ? undefined : ask(asked)).then(
      (result) => ({ result, error: null }),
      (error: unknown) => ({ result: undefined, error: messageOf(error) }),
    )
    if (asking !== turn) return
    asking = undefined
    Object.assign(query, answer)
    if (revision() !== known) void refresh()
  }

  watch(() => JSON.stringify(input()), refresh, { immediate: true })
  watch(revision, () => asking ?? refresh())
  onScopeDispose(() => (asking = undefined))
  return query
}
