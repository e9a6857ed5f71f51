import { designatorOn } from '@shared/board/designators'
import { BenchError, isAborted, messageOf } from '@shared/errors'
import type { Plan } from '@shared/plans/schema'
import type { Random } from '@shared/simulation/random'
import type { Session } from '../../bench/session'
import { displaysOf, whyUnusable } from '../../chips/displays'
import { bindStep } from '../../plans/catalogue'
import type { Operator } from '../../plans/operator'
import type { Eyes } from '../camera'
import { Doubt, namesOf, type Target } from './compare'
import { Judge, NotLive } from './judge'
import { Watch, type WatchedDisplay } from './watch'

export interface CameraRun {
  session: Pick<Session, 'board' | 'capabilities'>
  plan: Plan
  eyes: Eyes
  /** Is asked whatever the camera cannot judge. */
  person: Operator
  random?: Random
}

/** Answers one run's questions through a camera. It takes its first frame at once, while the run begins. */
export function cameraOperator({ session, plan, eyes, person, random = Math.random }: CameraRun): Operator {
  const { board, capabilities } = session
  if (!board.taught) return person
  const displays = displaysOf(board)
  const usable = displays.filter((display) => !whyUnusable(display, board, capabilities)) as WatchedDisplay[]
  const watch = new Watch(eyes, board.taught, usable)
  const driven = plan.steps.flatMap((step) => bindStep(board, step)?.chip ?? [])
  const judge = new Judge(watch, driven, random)
  /** Why the camera is of no more use in this run. */
  let lost: string | undefined
  const begun = watch.begin().catch((error) => void (lost = messageOf(error)))

  return async (prompt, lease, asking) => {
    const { picture } = prompt
    const display = displays.find(({ key }) => key === picture?.kind) as WatchedDisplay | undefined
    if (!picture || !display) return person(prompt, lease, asking)
    const { spots, ...timing } = display.sight.expected(picture, display.config)
    const numbers = new Map(display.places.map((place, number) => [place, number]))
    const targets = spots.map((spot): Target => ({
      ...spot,
      number: numbers.get(spot.place) as number,
      designator: designatorOn(board, display.key, spot.place),
    }))
    const photograph = (ringed: Target[]): Promise<string | undefined> => {
      const ringedNumbers = ringed.map(({ number }) => number)
      return eyes.see('photo', usable.indexOf(display), ringedNumbers).catch(() => undefined)
    }
    const answered = (some: Target[]): string[] => some.map(({ name }) => name)

    await begun
    let why = whyUnusable(display, board, capabilities) ?? lost
    let jpeg: string | undefined
    if (!why)
      try {
        const { wrong, faint } = await judge.judge({ display, targets, ...timing }, lease, asking.showAgain)
        jpeg = wrong.every(({ place }) => asking.ringed.has(place)) ? undefined : await photograph(wrong)
        for (const { place } of wrong) asking.ringed.add(place)
        if (jpeg) asking.offerPhoto(jpeg, `${namesOf(wrong)} ringed`)
        return { yes: wrong.length === 0, wrong: answered(wrong), faint: answered(faint), by: 'camera' }
      } catch (error) {
        if (lease.abort.aborted || isAborted(error)) throw error
        why = messageOf(error)
        if (error instanceof NotLive || !(error instanceof Doubt)) lost = why
        if (error instanceof Doubt) jpeg = await photograph([])
      }

    why = `The camera could not judge: ${why[0].toLowerCase()}${why.slice(1).replace(/\.$/, '')}.`
    const answer = await person({ ...prompt, doubt: { why, jpeg } }, lease, asking)
    if (jpeg && !answer?.yes) {
      const marked = targets.filter(({ name }) => answer?.wrong.includes(name))
      const ringed = marked.length ? await photograph(marked) : undefined
      asking.offerPhoto(ringed ?? jpeg, ringed ? `the operator marked ${namesOf(marked)}` : 'what the camera saw')
    }
    if (!answer && !lease.abort.aborted)
      throw new BenchError('unsupported', `${why} Nobody answered: ${prompt.question}`)
    asking.note(why)
    return answer
  }
}
