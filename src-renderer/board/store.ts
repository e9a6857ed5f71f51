import { defineStore } from 'pinia'
import { shallowRef, watch } from 'vue'
import type { BoardLibrary } from '@shared/setup/api'
import { useAction } from '../components/action'
import { useDraft } from '../drafts/draft'
import { call, linkStatus } from '../link/api'
import { useTopics } from '../link/topics'
import { nameProblems } from '../products/names'
import { draftProblems } from './draft'
import { boardLabel } from './fields'

/** The board being edited, and the examples and glass maps that it may start from. */
export const useBoard = defineStore('board', () => {
  const topics = useTopics()
  const draft = useDraft({
    key: () => ({ productId: topics.products.currentId, subject: 'board' }),
    applied: () => topics.board,
    problemsOf: (edited) => [...draftProblems(edited), ...nameProblems(edited.name, topics.products.currentId)],
    labelOf: boardLabel,
  })
  const library = shallowRef<BoardLibrary>()
  const loading = useAction()

  async function loadLibrary(): Promise<void> {
    await loading.run(async () => (library.value ??= await call('setup.library')))
  }

  // A lost link takes the answer with it.
  watch(linkStatus, loadLibrary, { immediate: true })

  return { draft, library, loading, loadLibrary }
})
