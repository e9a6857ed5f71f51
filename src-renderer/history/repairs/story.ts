import { computed, type ComputedRef } from 'vue'
import type { RunRecord } from '@shared/board-test/run'
import type { RunAddress } from '@shared/history/api'
import type { Story } from '@shared/history/repairs'
import { call } from '../../link/api'
import { useTopics } from '../../link/topics'
import { useQuery } from '../query'

export interface KnownStory extends Story {
  /** The shared database has not answered, so other stations may know more. */
  isPartial: boolean
}

/** This bench's records answer at once, and the shared database's are added if and when it answers. */
export function useStory(
  shown: () => (RunAddress & Pick<RunRecord, 'verdict'>) | null | undefined,
): ComputedRef<KnownStory> {
  const topics = useTopics()
  const keyOf = (run: RunAddress | null | undefined): string => `${run?.id} ${run?.allStations}`
  // While a run goes, each step would ask again for nothing.
  const revision = (): string | null =>
    (shown()?.verdict && `${topics.historyRevision} ${topics.sync?.revision}`) || null

  function storyFrom(everywhere: boolean, mayAsk: () => boolean): ComputedRef<Story | undefined> {
    const query = useQuery(
      () => {
        const run = shown()
        return run && mayAsk() ? { id: run.id, allStations: run.allStations } : null
      },
      async (run) => ({ key: keyOf(run), story: await call('history.story', { ...run, everywhere }) }),
      revision,
    )
    return computed(() => (query.result?.key === keyOf(shown()) ? query.result.story : undefined))
  }

  const here = storyFrom(false, () => !shown()?.allStations)
  const everywhere = storyFrom(true, () => topics.sync !== null && !topics.sync.problem)
  return computed(() => {
    const [own, all] = [here.value, everywhere.value]
    const { failures = [], fixes = [], repairs = [] } = all ?? own ?? {}
    // A repair just made shows even if the server has since stopped answering.
    const newer = own?.repairs.filter(({ uid }) => !repairs.some((repair) => repair.uid === uid)) ?? []
    return {
      failures,
      fixes,
      repairs: [...repairs, ...newer],
      isPartial: topics.sync !== null && !all,
    }
  })
}
