import { computed, inject, provide, reactive, ref, shallowRef, watch, type InjectionKey } from 'vue'
import type { DraftKey } from '@shared/drafts/api'
import type { Problem } from '@shared/chips/facts'
import { messageOf } from '@shared/errors'
import { difference, isSame, merge, type Conflict, type FieldPath } from '@shared/drafts/merge'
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
  /** Why the bench did not take the last step. */
  refusal: string | null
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
  const refusal = ref<string | null>(null)
  const merged = computed(() => {
    const { productId, subject, place } = key()
    const kept = topics.drafts.all.find(
      (each) => each.productId === productId && each.subject === subject && each.place === place,
    )
    return merge(kept?.base, kept?.value, applied())
  })
  const edited = computed(() => unanswered.value?.value ?? merged.value.value)
  const problems = computed(() => problemsOf?.(edited.value) ?? [])

  async function send(request: Promise<void>): Promise<boolean> {
    refusal.value = null
    return request.then(
      () => true,
      (error) => ((refusal.value = messageOf(error)), false),
    )
  }

  async function show(value: Value, request: Promise<void>): Promise<void> {
    const latest = (unanswered.value = { value })
    await send(request)
    if (unanswered.value === latest) unanswered.value = undefined
  }

  const edit = (value: Value): void =>
    void show(value, call('drafts.edit', { ...key(), ...difference(edited.value, value) }))

  watch(
    () => key().productId,
    () => ((unanswered.value = undefined), (refusal.value = null)),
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
    refusal,
    problemsAt: (path: FieldPath) => problems.value.filter((problem) => isSame(problem.path, path)),
    problemId: (path: FieldPath) => ['problem', key().productId, key().subject, ...path].join('-').replace(/\s/g, '_'),
    edit,
    set: (path: FieldPath, value: unknown) => edit(withValue(edited.value, path, value)),
    resolve: (keep: 'mine' | 'theirs') => void send(call('drafts.resolve', { ...key(), keep })),
    discard: () => void show(applied(), call('drafts.discard', key())),
    apply: () => send(call('drafts.apply', key())),
  }) as Draft<Value>
}

const FORM: InjectionKey<Draft> = Symbol('draft')

/** Makes this the draft of every field below the calling component. */
export const provideDraft = (draft: Draft): void => provide(FORM, draft)
export const injectDraft = (): Draft => inject(FORM) as Draft
