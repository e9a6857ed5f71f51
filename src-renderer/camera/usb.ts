// A USB camera, which only a page can open. While one is chosen it stays open, so that its exposure has settled.
import { useEventListener } from '@vueuse/core'
import { defineStore } from 'pinia'
import { ref, shallowRef, watch } from 'vue'
import { LONGEST_SIDE } from '@shared/camera/frame'
import { messageOf } from '@shared/errors'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

const WANTED = { width: { ideal: 1280 }, height: { ideal: 720 }, frameRate: { ideal: 30 } }
const JPEG_QUALITY = 0.92

const FAILURES: Record<string, string> = {
  NotAllowedError: "The USB camera may not be used. Allow it in the browser's or the system's settings.",
  NotFoundError: 'No USB camera is plugged in.',
  NotReadableError: 'The USB camera does not start. Another program may have it.',
}

const stop = (stream?: MediaStream): void => stream?.getTracks().forEach((track) => track.stop())
const listCameras = async (): Promise<MediaDeviceInfo[]> =>
  (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === 'videoinput')

/** Names are told only once some camera is open. No other camera ever stands in for a named one. */
async function openCamera(name: string | null): Promise<MediaStream> {
  if (name && !(await listCameras()).some(({ label }) => label)) stop(await openCamera(null))
  const device = (await listCameras()).find(({ label }) => label === name)
  if (name && !device) throw new Error(`The camera "${name}" is not plugged in.`)
  return navigator.mediaDevices.getUserMedia({ video: { ...WANTED, deviceId: device && { exact: device.deviceId } } })
}

export const useUsbCamera = defineStore('usb-camera', () => {
  const topics = useTopics()
  const stream = shallowRef<MediaStream>()
  const names = ref<string[]>([])
  const problem = ref('')
  const video = Object.assign(document.createElement('video'), { muted: true })
  const canvas = document.createElement('canvas')
  let opened: Promise<void> = Promise.resolve()

  async function follow(): Promise<void> {
    const { kind, name } = topics.camera
    stop(stream.value)
    ;[stream.value, problem.value] = [undefined, '']
    if (kind !== 'usb') return
    try {
      video.srcObject = stream.value = await openCamera(name)
      await video.play()
    } catch (error) {
      problem.value = FAILURES[(error as Error).name] ?? messageOf(error)
    }
    names.value = (await listCameras().catch(() => [])).map(({ label }) => label).filter(Boolean)
  }

  const reopen = (): void => void (opened = opened.then(follow))
  const isLive = (): boolean => stream.value?.active === true && video.videoWidth > 0

  function takeJpeg(): string {
    const factor = Math.ceil(Math.max(video.videoWidth, video.videoHeight) / LONGEST_SIDE)
    ;[canvas.width, canvas.height] = [video.videoWidth, video.videoHeight].map((side) => Math.floor(side / factor))
    canvas.getContext('2d')?.drawImage(video, 0, 0, canvas.width, canvas.height)
    return canvas.toDataURL('image/jpeg', JPEG_QUALITY).split(',')[1]
  }

  async function hand(number: number | null): Promise<void> {
    if (number === null) return
    await opened
    const frame = isLive() ? { jpeg: takeJpeg() } : { problem: problem.value || 'The USB camera has been unplugged.' }
    // With the link lost, nobody waits for it.
    await call('camera.frame', { number, ...frame }).catch(() => undefined)
  }

  watch([() => topics.camera.kind, () => topics.camera.name], reopen, { immediate: true })
  watch(() => topics.camera.wanted, hand, { immediate: true })
  useEventListener(navigator.mediaDevices, 'devicechange', () => isLive() || reopen())

  return { stream, names, problem, reopen }
})
