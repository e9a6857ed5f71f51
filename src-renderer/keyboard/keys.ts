// Every key that means something in the whole window comes through here, before any field or dialog has it.
import { useEventListener } from '@vueuse/core'
import { onScopeDispose } from 'vue'
import { NOT_WHOLE } from './desk'
import { desk, isDialogOpen } from './refusals'
import { isCharacter, QUIET_MS, Scanner, type Key, type Scan } from './scanner'

const FIELDS = 'textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file])'
const WITH_LISTS = 'select, input[type=date], input[list]'
/** The end of the quiet time is a timer of its own, so that keys which waited in a busy window are heard first. */
const CATCH_UP_MS = 20

/** By lower-case name: `y`, `f2`, `arrowleft`, `ctrl+1`. `isAlone` is false for a letter among stray ones. */
export type Shortcuts = Record<string, (key: Key, isAlone: boolean) => unknown>

interface ScanTaker {
  take(scan: Scan): unknown
  /** Where typing goes while no other field has the focus. */
  field?: () => HTMLInputElement | null | undefined
}

const shortcuts = new Set<Shortcuts>()
let taker: ScanTaker | undefined

/** For as long as the component lives. Only function keys and those with Ctrl work inside a field. */
export function useShortcuts(keys: Shortcuts): void {
  shortcuts.add(keys)
  onScopeDispose(() => shortcuts.delete(keys))
}

/** Gives the scans to this view, for as long as it lives. */
export function useScans(view: ScanTaker): void {
  taker = view
  onScopeDispose(() => taker === view && (taker = undefined))
}

const shortcutFor = (name: string): Shortcuts[string] | undefined => [...shortcuts].find((keys) => name in keys)?.[name]

function nameOf({ key, code, ctrlKey, metaKey, altKey }: KeyboardEvent): string {
  // By position, since some layouts need Shift for a digit.
  return altKey ? '' : ctrlKey || metaKey ? `ctrl+${code.replace('Digit', '')}` : key.toLowerCase()
}

/** What puts a field back as it is now. */
function undoOf(field: HTMLInputElement): () => void {
  const { value, selectionStart, selectionEnd } = field
  return () => {
    if (field.value === value) return
    field.value = value
    if (selectionStart !== null) field.setSelectionRange(selectionStart, selectionEnd)
    field.dispatchEvent(new Event('input', { bubbles: true }))
  }
}

const focused = (selector: string): HTMLInputElement | null => document.activeElement?.closest(selector) ?? null

/** Listens for the window. Esc always works; every shortcut sleeps while a dialog is open. */
export function useKeyboard(onEscape: () => unknown): void {
  let quiet: ReturnType<typeof setTimeout> | undefined
  let isEscapeDown = false

  const scanner = new Scanner({
    scan(scan) {
      if (isDialogOpen()) desk.decline(scan, 'A dialog was open. Scan again once it is closed.')
      else if (taker) taker.take(scan)
      else
        desk.decline(scan, scan.isWhole ? `${scan.text} was not taken. Scan it in Board test or History.` : NOT_WHOLE)
    },
    character(key, isAlone) {
      const act = isDialogOpen() ? undefined : shortcutFor(key.key.toLowerCase())
      act?.(key, isAlone)
      return act !== undefined
    },
  })

  function onKeyDown(event: KeyboardEvent): void {
    // The browser's autofill sends events that have no key.
    if (!event.key) return
    if (event.key === 'Escape') {
      isEscapeDown = true
      return void (event.repeat || onEscape())
    }
    // A password manager types as fast as a scanner, and its text must never be shown.
    if (focused('[type=password]') && isCharacter(event)) return
    const isLetter = isCharacter(event) && event.key !== ' '
    if (isLetter && !event.repeat && !focused(FIELDS) && !isDialogOpen()) {
      taker?.field?.()?.focus()
      focused(FIELDS)?.select()
    }
    const field = focused(FIELDS)
    const isHeldEnter = event.key === 'Enter' && event.repeat
    if (scanner.press(event, field ? undoOf(field) : undefined) || isHeldEnter) {
      event.preventDefault()
      return event.stopPropagation()
    }
    if (isLetter) {
      // A closed list would take the first letter of a scan for a choice.
      if (document.activeElement?.matches('select')) event.preventDefault()
      clearTimeout(quiet)
      quiet = setTimeout(() => (quiet = setTimeout(() => scanner.settle(), CATCH_UP_MS)), QUIET_MS - CATCH_UP_MS)
    } else runShortcut(event)
  }

  function runShortcut(event: KeyboardEvent): void {
    const name = nameOf(event)
    const act = shortcutFor(name)
    if (!act || (!/^(f\d|ctrl)/.test(name) && (focused(`${FIELDS}, select`) || isDialogOpen()))) return
    // Also while it sleeps, or the desktop app's menu would take the key.
    event.preventDefault()
    if (!isDialogOpen() && (!event.repeat || name.startsWith('arrow'))) act(event, true)
  }

  /** A list or calendar that the system draws keeps the press of Esc to itself, and the page hears only the release. */
  function onKeyUp({ key }: KeyboardEvent): void {
    if (key !== 'Escape') return
    if (!isEscapeDown && focused(WITH_LISTS)) onEscape()
    isEscapeDown = false
  }

  useEventListener('keydown', onKeyDown, { capture: true })
  useEventListener('keyup', onKeyUp, { capture: true })
  useEventListener('blur', () => (isEscapeDown = false))
}
