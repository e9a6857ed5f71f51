import type { BenchState } from './api'

export function letGoNotices({ letGo }: BenchState): string[] {
  return letGo.map(
    ({ signal, adapterPin }) =>
      `${signal} (${adapterPin}) did not read as driven, so the adapter has let go of it. Look for a short, or a chip without supply. A board test takes it back, and so does connecting again.`,
  )
}
