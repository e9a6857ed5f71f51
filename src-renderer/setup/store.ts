import { defineStore } from 'pinia'
import { ref, shallowRef, watch } from 'vue'
import type { BoardLibrary } from '@shared/setup/api'
import { messageOf } from '@shared/errors'
import { call, linkStatus } from '../link/api'
import { useTopics } from '../link/topics'
import { nameProblems } from '../products/names'
import { useDraft } from '../drafts/draft'
import { draftProblems } from '../board/draft'
import { boardLabel } from '../board/fields'

/** The board being edited, and what else of Setup outlives the view. */
export const useSetup = defineStore('setup', () => {
  const topics = useTopics()
  const board = useDraft({
    key: () => ({ productId: topics.products.currentId, subject: 'board' }),
    applied: () => topics.board,
    problemsOf: (edited) => [...draftProblems(edited), ...nameProblems(edited.name, topics.products.currentId)],
    labelOf: boardLabel,
  })
  const library = shallowRef<BoardLibrary>()
  const libraryError = ref('')
  /** Kept here, so that a failure is still shown to someone who left the view meanwhile. */
  const flashOutcome = shallowRef<{ tone: 'pass' | 'fail'; message: string }>()

  async function loadLibrary(): Promise<void> {
    try {
      library.value ??= await call('setup.library')
    } catch (error) {
      libraryError.value = messageOf(error)
    }
  }

  // A lost link takes the answer with it.
  watch(linkStatus, loadLibrary, { immediate: true })

  return { board, library, libraryError, flashOutcome, loadLibrary }
})
