import { createEventHook } from '@vueuse/core'

const discarding = createEventHook()

/** For a field that sends its value to the board when it is left. The listener ends with its component. */
export const onDiscard = discarding.on

/** Drops what was typed and not sent, so that it cannot turn an output on again after All outputs off. */
export const discardUnsent = discarding.trigger
