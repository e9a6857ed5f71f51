import { computed, reactive, ref } from 'vue'
import { isAborted, messageOf } from '@shared/errors'

export interface Action {
  readonly busy: boolean
  /** Why the work failed, until it is run again; otherwise empty. The user's own stop is no error. */
  error: string
  /** Gives undefined if the work fails. */
  run<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined>
}

/** Runs work for a panel that shows the error in place. Where there is no place for it, `attempt` makes it a toast. */
export function useAction(): Action {
  const unfinished = ref(0)
  const error = ref('')

  async function run<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> {
    error.value = ''
    unfinished.value++
    try {
      return await work()
    } catch (failure) {
      if (!isAborted(failure)) error.value = messageOf(failure)
      return undefined
    } finally {
      unfinished.value--
    }
  }

  return reactive({ busy: computed(() => unfinished.value > 0), error, run })
}
