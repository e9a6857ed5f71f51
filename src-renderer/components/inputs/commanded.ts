import { computed, shallowRef, type WritableComputedRef } from 'vue'
import { attempt } from '../toasts'

/**
 * A setting that lives on the bench. It reads as the newest value set until every send has been answered, so that
 * a slider does not jump back and one stroke builds on the last. A refusal brings back the bench's value.
 */
export function useCommanded<Value, Sent extends Value = Value>(
  confirmed: () => Value,
  send: (value: Sent) => Promise<unknown>,
): WritableComputedRef<Value, Sent> {
  const draft = shallowRef<{ value: Sent }>()
  let unanswered = 0
  return computed<Value, Sent>({
    get: () => (draft.value ? draft.value.value : confirmed()),
    async set(value) {
      draft.value = { value }
      unanswered++
      await attempt(() => send(value))
      if (--unanswered === 0) draft.value = undefined
    },
  })
}
