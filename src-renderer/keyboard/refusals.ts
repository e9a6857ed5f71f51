import { StorageSerializers, useSessionStorage } from '@vueuse/core'
import { ref } from 'vue'
import { notify } from '../components/toasts'
import { useShell } from '../shell/store'
import { Desk, type Refusal } from './desk'

/** Two low notes, which nobody takes for a scanner's own high beep. */
const BUZZ = { hertz: 220, gain: 0.15, noteS: 0.14, startsS: [0, 0.2] }

let audio: AudioContext | undefined

export const isDialogOpen = (): boolean => document.querySelector('dialog[open]') !== null

/** Why the last serial started no test. Like the verdict that it stands over, it outlasts a reload. */
export const refusal = useSessionStorage<Refusal | null>('refusal.v1', null, { serializer: StorageSerializers.object })

/** An open dialog covers every other message, so it shows this one itself. */
export const refusalInDialog = ref<string | null>(null)

/** For an operator who is looking at the board, and not at the screen. */
export function buzz(): void {
  audio ??= new AudioContext()
  const volume = new GainNode(audio, { gain: BUZZ.gain })
  volume.connect(audio.destination)
  for (const startS of BUZZ.startsS) {
    const note = new OscillatorNode(audio, { type: 'square', frequency: BUZZ.hertz })
    note.connect(volume)
    note.start(audio.currentTime + startS)
    note.stop(audio.currentTime + startS + BUZZ.noteS)
  }
}

export function refuse(reason: string): void {
  const isOnScreen = useShell().view === 'test' && refusal.value?.reason === reason
  if (isDialogOpen()) refusalInDialog.value = reason
  else if (!isOnScreen) notify(reason, 'fail')
  buzz()
}

export const desk = new Desk({ refusal, refuse })
