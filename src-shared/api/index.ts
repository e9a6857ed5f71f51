import { chipMethods, type ChipTopics } from '../chips/api'
import type { ErrorKind } from '../errors'
import { appMethods, type AppTopics } from './app'
import { benchMethods, type BenchTopics } from './bench'
import { cameraMethods, type CameraTopics } from './camera'
import { draftMethods, type DraftTopics } from './drafts'
import { historyMethods, type HistoryTopics } from './history'
import type { InputOf, OutputOf } from './method'
import { productMethods, type ProductTopics } from './products'
import { setupMethods, type SetupTopics } from './setup'
import { signalsMethods, type SignalsTopics } from './signals'
import { supplyMethods, type SupplyTopics } from './supply'
import { syncMethods, type SyncTopics } from './sync'
import { testMethods, type TestTopics } from './board-test'

/** Everything the window can ask of the bench. Inputs and results are plain JSON. */
export const METHODS = {
  ...appMethods,
  ...benchMethods,
  ...chipMethods,
  ...setupMethods,
  ...productMethods,
  ...draftMethods,
  ...supplyMethods,
  ...testMethods,
  ...cameraMethods,
  ...historyMethods,
  ...syncMethods,
  ...signalsMethods,
}

/** Everything the window shows. A new window is sent every topic, and after that each one that changes. */
export type Topics = AppTopics &
  BenchTopics &
  ChipTopics &
  SetupTopics &
  ProductTopics &
  DraftTopics &
  SupplyTopics &
  TestTopics &
  CameraTopics &
  HistoryTopics &
  SyncTopics &
  SignalsTopics

export type MethodName = keyof typeof METHODS
export type Input<Name extends MethodName> = InputOf<(typeof METHODS)[Name]>
export type Output<Name extends MethodName> = OutputOf<(typeof METHODS)[Name]>

export type Reply = { ok: true; output: unknown } | { ok: false; kind: ErrorKind | 'internal'; message: string }
