import { VIEW_NAMES } from '@shared/station/views'
import { useKeyboard, useShortcuts } from '../keyboard/keys'
import { onMenuAllOff } from '../link/api'
import { allOutputsOff, useShell } from './store'

/** Esc, and Ctrl+1 to Ctrl+9. */
export function useShellKeys(): void {
  const shell = useShell()
  useKeyboard(allOutputsOff)
  onMenuAllOff(allOutputsOff)
  useShortcuts({
    'ctrl+9': () => (shell.faultsOpen = !shell.faultsOpen),
    ...Object.fromEntries(VIEW_NAMES.map((name, index) => [`ctrl+${index + 1}`, () => shell.go(name)])),
  })
}
