import { defineStore } from 'pinia'
import { ref } from 'vue'
import type { BlinkElement } from '@shared/chips/pca9901/facts'

/** What the blink view keeps while another view is shown. */
export const useBlinkStore = defineStore('blink', () => ({
  /** A tapped time may be past the chip's range; the chip then stores the nearest that it can. */
  asked: ref<BlinkElement[]>([
    { onMs: 120, offMs: 200 },
    { onMs: 120, offMs: 200 },
    { onMs: 250, offMs: 800 },
  ]),
  brightnessPercent: ref(100),
  windowMs: ref(5000),
}))
