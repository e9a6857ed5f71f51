import { createEventHook } from '@vueuse/core'
import { readonly, ref } from 'vue'
import type { Input, MethodName, Output, Reply, Topics } from '@shared/api'
import { MAX_CALL_BYTES, type BenchMessage, type CallMessage } from '@shared/api/messages'
import { BenchError } from '@shared/errors'
import { openTransport } from './transport'

const LOST: Reply = { ok: false, kind: 'link', message: 'This page has lost its link to Pinbench.' }

const waiting = new Map<number, (reply: Reply) => void>()
const status = ref<'opening' | 'open' | 'lost'>('opening')
let send: (text: string) => void
let nextId = 0
const menuAllOff = createEventHook()

export const onMenuAllOff = menuAllOff.on

/** The link between this window and the bench, not the one between the bench and its adapter. */
export const linkStatus = readonly(status)

/** The first call of `onTopics`, and the first after each reconnection, brings every topic. */
export function openLink(onTopics: (topics: Partial<Topics>) => void): void {
  send = openTransport({
    onMessage(text) {
      const message = JSON.parse(text) as BenchMessage
      if ('topics' in message) onTopics(message.topics)
      else if ('reply' in message) waiting.get(message.id)?.(message.reply)
      else if ('allOff' in message) void menuAllOff.trigger()
      else location.hash = `#/${message.view}`
      status.value = 'open'
    },
    onLost() {
      status.value = 'lost'
      for (const settle of waiting.values()) settle(LOST)
    },
  })
}

/** When it resolves, the topics already show the call's effect. It rejects with a BenchError. */
export async function call<Name extends MethodName>(
  name: Name,
  ...[input]: undefined extends Input<Name> ? [input?: Input<Name>] : [input: Input<Name>]
): Promise<Output<Name>> {
  const id = nextId++
  const text = JSON.stringify({ id, name, input } satisfies CallMessage)
  // A character takes three bytes at most, so the parts of a capture need not be counted, which is slow.
  if (3 * text.length > MAX_CALL_BYTES && new TextEncoder().encode(text).length > MAX_CALL_BYTES)
    throw new BenchError('input', `That is more than the ${MAX_CALL_BYTES / 1e6} MB that the bench takes at once.`)
  const reply = await new Promise<Reply>((settle) => {
    if (status.value !== 'open') return settle(LOST)
    waiting.set(id, settle)
    send(text)
  })
  waiting.delete(id)
  if (reply.ok) return reply.output as Output<Name>
  throw new BenchError(reply.kind === 'internal' ? 'unsupported' : reply.kind, reply.message)
}
