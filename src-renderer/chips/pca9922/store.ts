import { defineStore } from 'pinia'
import { ref } from 'vue'

/** What the LED view keeps while another view is shown. */
export const useLedStore = defineStore('led', () => ({
  text: ref('Pinbench'),
  fps: ref(10),
}))
