import { z } from 'zod'
import { logUnexpected } from '../files/log'
import type { Dispatch } from './dispatch'

const PUBLISH_MS = 30

const callSchema = z.object({ id: z.number(), name: z.string(), input: z.unknown().optional() })

/** One window, as its transport sees it. */
export interface Peer {
  send(text: string): void
  /** While true, topics are held back. The window is sent their newest values afterwards. */
  isBehind?(): boolean
}

export interface Client {
  /** Resolves once the reply is sent, and rejects if the text is no call at all. */
  receive(text: string): Promise<void>
  detach(): void
}

/** Answers the windows' calls, and keeps each window's copy of the topics up to date. */
export class Hub {
  /** For each window, the JSON that it last got for each topic. */
  private readonly peers = new Map<Peer, Map<string, string>>()
  private readonly brokenTopics = new Set<string>()
  /** A topic that is large gives a frozen value, which is then written out once and not every 30 ms. */
  private readonly frozenJson = new WeakMap<object, string>()
  private timer?: NodeJS.Timeout

  constructor(
    private readonly dispatch: Dispatch,
    private readonly topics: Record<string, () => unknown>,
  ) {}

  attach(peer: Peer): Client {
    this.peers.set(peer, new Map())
    this.timer ??= setInterval(() => this.publish(), PUBLISH_MS)
    this.publish()
    return { receive: (text) => this.answer(peer, text), detach: () => this.detach(peer) }
  }

  close(): void {
    for (const peer of this.peers.keys()) this.detach(peer)
  }

  private detach(peer: Peer): void {
    this.peers.delete(peer)
    if (this.peers.size) return
    clearInterval(this.timer)
    this.timer = undefined
  }

  /** The topics go first, so that a window which awaits a call sees its effect. */
  private async answer(peer: Peer, text: string): Promise<void> {
    if (!this.peers.has(peer)) return
    const { id, name, input } = callSchema.parse(JSON.parse(text))
    const reply = await this.dispatch(name, input)
    if (!this.peers.has(peer)) return
    this.publish()
    peer.send(JSON.stringify({ id, reply }))
  }

  private publish(): void {
    const current = Object.keys(this.topics).flatMap((name) => this.read(name))
    for (const [peer, sent] of this.peers) {
      const changed = current.filter(({ name, json }) => sent.get(name) !== json)
      if (!changed.length || peer.isBehind?.()) continue
      for (const { name, json } of changed) sent.set(name, json)
      peer.send(`{"topics":{${changed.map(({ name, json }) => `"${name}":${json}`).join(',')}}}`)
    }
  }

  private jsonOf(value: unknown): string {
    if (typeof value !== 'object' || !value || !Object.isFrozen(value)) return JSON.stringify(value)
    const json = this.frozenJson.get(value) ?? JSON.stringify(value)
    this.frozenJson.set(value, json)
    return json
  }

  /** A getter that throws is logged once, and must not silence the other topics. */
  private read(name: string): { name: string; json: string }[] {
    try {
      return [{ name, json: this.jsonOf(this.topics[name]() ?? null) }]
    } catch (error) {
      if (!this.brokenTopics.has(name)) logUnexpected(`the topic ${name}`, error)
      this.brokenTopics.add(name)
      return []
    }
  }
}
