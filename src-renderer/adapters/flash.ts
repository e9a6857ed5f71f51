import { defineStore } from 'pinia'
import { ref } from 'vue'
import type { ClockMhz } from '@shared/adapters/firmware'
import { useAction } from '../components/action'
import { call } from '../link/api'

/** A store, so that the outcome is still shown to someone who left the view meanwhile. */
export const useFlash = defineStore('flash', () => {
  const writing = useAction()
  const success = ref('')

  /** Resolves to whether the firmware was written. */
  async function write(port: string, clockMhz: ClockMhz): Promise<boolean> {
    success.value = ''
    const report = await writing.run(() => call('setup.flash', { port, clockMhz }))
    if (report) success.value = `Wrote ${report.bytes} bytes to ${port} and read them back. It is ready to connect.`
    return report !== undefined
  }

  return { writing, success, write }
})
