import type { Board } from '@shared/board/schema'
import { injectDraft, type Draft } from '../drafts/draft'

export const useSetup = (): { board: Draft<Board> } => ({ board: injectDraft<Board>() })
