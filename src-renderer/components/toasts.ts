import { shallowRef } from 'vue'
import { isAborted, messageOf } from '@shared/errors'

const MAX_TOASTS = 3
const SHOWN_MS = { pass: 3000, fail: 12_000 }

export interface Toast {
  message: string
  tone: keyof typeof SHOWN_MS
}

export const toasts = shallowRef<Toast[]>([])

export function dismiss(toast: Toast): void {
  toasts.value = toasts.value.filter((shown) => shown !== toast)
}

/** A passing message at the foot of the window. A repeat takes the place of its twin. */
export function notify(message: string, tone: Toast['tone'] = 'pass'): void {
  const toast = { message, tone }
  toasts.value = [...toasts.value.filter((shown) => shown.message !== message), toast].slice(-MAX_TOASTS)
  setTimeout(() => dismiss(toast), SHOWN_MS[tone])
}

/** Runs the work; a failure becomes a toast and undefined. The user's own stop is no error. */
export async function attempt<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await work()
  } catch (error) {
    if (!isAborted(error)) notify(messageOf(error), 'fail')
    return undefined
  }
}
