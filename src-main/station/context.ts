import type { Bench } from '../bench/bench'
import type { StationCamera } from '../camera/station-camera'
import type { History } from '../history/history'
import type { Records } from '../history/thread'
import type { ProductLibrary } from '../products/library'

/** What each part of the API is built from. */
export interface ServiceContext {
  bench: Bench
  products: ProductLibrary
  camera: StationCamera
  /** Opened at first use, so that start-up does not wait for the database. */
  records: Records
  /** This bench's store, or the shared database. */
  history(allStations?: boolean): Promise<History>
  /** Only the desktop app has it. */
  printToPdf?(html: string): Promise<Uint8Array>
}
