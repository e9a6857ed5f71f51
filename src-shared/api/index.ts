import { benchMethods, type BenchTopics } from '../bench/api'
import { testMethods, type TestTopics } from '../board-test/api'
import { cameraMethods, type CameraTopics } from '../camera/api'
import { chipMethods, type ChipTopics } from '../chips/api'
import { coverageMethods, type CoverageTopics } from '../coverage/api'
import { draftMethods, type DraftTopics } from '../drafts/api'
import type { ErrorKind } from '../errors'
import { historyMethods, type HistoryTopics } from '../history/api'
import { planMethods, type PlanTopics } from '../plans/api'
import { productMethods, type ProductTopics } from '../products/api'
import { setupMethods, type SetupTopics } from '../setup/api'
import { syncMethods, type SyncTopics } from '../sharing/api'
import { signalsMethods, type SignalsTopics } from '../signals/api'
import { appMethods, type AppTopics } from '../station/api'
import { supplyMethods, type SupplyTopics } from '../supply/api'
import type { InputOf, OutputOf } from './method'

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
  ...planMethods,
  ...coverageMethods,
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
  PlanTopics &
  CoverageTopics &
  CameraTopics &
  HistoryTopics &
  SyncTopics &
  SignalsTopics

export type MethodName = keyof typeof METHODS
export type Input<Name extends MethodName> = InputOf<(typeof METHODS)[Name]>
export type Output<Name extends MethodName> = OutputOf<(typeof METHODS)[Name]>

export type Reply = { ok: true; output: unknown } | { ok: false; kind: ErrorKind | 'internal'; message: string }
