import { computed, inject, provide, reactive, shallowRef, watch, type InjectionKey } from 'vue'
import type { Problem } from '@shared/chips/facts'
import type { DraftKey } from '@shared/drafts/api'
import { difference, isSame, merge, type Conflict, type FieldPath } from '@shared/drafts/merge'
import { useAction, type Action } from '../components/action'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { withValue } from './fields'

/** Something that is being edited. The bench keeps the edits, and uses them only once they are applied. */
export interface Draft<Value extends object = object> {
  /** What is in force, with the edits. */
  readonly edited: Value
  readonly changed: boolean
  readonly conflicts: (Conflict & { label: string })[]
  readonly problems: Problem[]
  readonly errors: Problem[]
  /** Runs each step on the bench, and holds why the last one was not taken. */
  readonly action: Action
  problemsAt(path: FieldPath): Problem[]
  /** For `aria-describedby`. */
  problemId(path: FieldPath): string
  edit(value: Value): void
  set(path: FieldPath, value: unknown): void
  resolve(keep: 'mine' | 'theirs'): void
  discard(): void
  /** Resolves to whether it was applied. */
  apply(): Promise<boolean>
}

interface Subject<Value> {
  key(): DraftKey
  applied(): Value
  problemsOf?(value: Value): Problem[]
  /** A field's name in the form. */
  labelOf?(path: FieldPath, value: Value): string
}

export function useDraft<Value extends object>({ key, applied, problemsOf, labelOf }: Subject<Value>): Draft<Value> {
  const topics = useTopics()
  /** The latest edit, shown until the bench has answered it. */
  const unanswered = shallowRef<{ value: Value }>()
  const action = useAction()
  const merged = computed(() => {
    const { productId, subject, place } = key()
    const kept = topics.drafts.all.find(
      (each) => each.productId === productId && each.subject === subject && each.place === place,
    )
    return merge(kept?.base, kept?.value, applied())
  })
  const edited = computed(() => unanswered.value?.value ?? merged.value.value)
  const problems = computed(() => problemsOf?.(edited.value) ?? [])

  async function show(value: Value, request: Promise<void>): Promise<void> {
    const latest = (unanswered.value = { value })
    await action.run(() => request)
    if (unanswered.value === latest) unanswered.value = undefined
  }

  const edit = (value: Value): void =>
    void show(value, call('drafts.edit', { ...key(), ...difference(edited.value, value) }))

  watch(
    () => key().productId,
    () => ((unanswered.value = undefined), (action.error = '')),
    { flush: 'sync' },
  )

  return reactive({
    edited,
    changed: computed(() => !isSame(edited.value, applied())),
    conflicts: computed(() =>
      merged.value.conflicts.map((each) => ({ ...each, label: labelOf?.(each.path, merged.value.value) ?? '' })),
    ),
    problems,
    errors: computed(() => problems.value.filter(({ severity }) => severity === 'error')),
    action,
    problemsAt: (path: FieldPath) => problems.value.filter((problem) => isSame(problem.path, path)),
    problemId: (path: FieldPath) => ['problem', key().productId, key().subject, ...path].join('-').replace(/\s/g, '_'),
    edit,
    set: (path: FieldPath, value: unknown) => edit(withValue(edited.value, path, value)),
    resolve: (keep: 'mine' | 'theirs') => void action.run(() => call('drafts.resolve', { ...key(), keep })),
    discard: () => void show(applied(), call('drafts.discard', key())),
    apply: async () => (await action.run(() => call('drafts.apply', key()).then(() => true))) ?? false,
  }) as Draft<Value>
}

const FORM: InjectionKey<Draft> = Symbol('draft')

/** Makes this the draft of every field below the calling component. */
export const provideDraft = (draft: Draft): void => provide(FORM, draft)
export const injectDraft = <Value extends object>(): Draft<Value> => inject(FORM) as Draft<Value>
