import type { Reply } from '@shared/api'
import type { MethodTable } from '@shared/api/method'
import { BenchError, isAborted, messageOf } from '@shared/errors'
import { log, logUnexpected } from '../files/log'

export type Dispatch = (name: string, input: unknown) => Promise<Reply>

/** Checks each call against its method's schema before the handler sees it. A dispatch never rejects. */
export function dispatcher(methods: MethodTable, handlers: Record<string, (input: never) => unknown>): Dispatch {
  function validate(name: string, input: unknown): unknown {
    if (!Object.hasOwn(methods, name)) throw new BenchError('input', `There is no method "${name.slice(0, 100)}".`)
    const result = methods[name].input.safeParse(input)
    if (result.success) return result.data
    const [{ path, message }] = result.error.issues
    // A range's message is a sentence that names its subject; others need the field in front.
    const namesItself = /^(?!Invalid|Too |Unrecognized)[A-Z]/.test(message)
    throw new BenchError('input', `${namesItself ? '' : `${path.join('.') || name}: `}${message.replace(/\.$/, '')}.`)
  }

  // A view that polls would otherwise fill the log with one failure.
  let lastFailure = ''

  return async (name, input) => {
    try {
      const valid = validate(name, input)
      return { ok: true, output: await handlers[name](valid as never) }
    } catch (error) {
      if (!(error instanceof BenchError)) {
        logUnexpected(name, error)
        return { ok: false, kind: 'internal', message: `Pinbench went wrong: ${messageOf(error)}. The log has more.` }
      }
      const failure = `${name.slice(0, 100)} failed: ${error.message}`
      if (!isAborted(error) && failure !== lastFailure) log((lastFailure = failure))
      return { ok: false, kind: error.kind, message: error.message }
    }
  }
}
