import type { Component, VNode } from 'vue'
import type { Topics } from '@shared/api'
import type { Board } from '@shared/board/schema'
import type { PromptPicture } from '@shared/board-test/run'
import type { ChipKey } from '@shared/chips'
import type { BoardLibrary } from '@shared/setup/api'
import type { CaptureSummary, ChipPicture } from '@shared/signals/api'
import type { Range } from '@shared/values/range'
import type { Field } from './fields'

type Config<Key extends ChipKey> = NonNullable<Board[Key]>

/** All that the window asks of a chip. It is in the start-up bundle, so whatever is large is loaded lazily. */
export interface WindowChip<Key extends ChipKey> {
  /** The icon is the rail's. The component is given the chip's `state` and `config`. */
  view: { icon: Component; component: Component }
  /** Whether only an adapter that times its own pulses can drive it. */
  needsTiming?: boolean
  form: ChipForm<Config<Key>>
  surroundings(config: Config<Key>): Surroundings
  /** For a chip whose test shows the operator pictures. */
  prompt?: PromptPictures<Key>
  /** Under a verdict: pictures of the board with those of the findings' places that are its own. None without any. */
  faultMaps?(config: Config<Key>, places: string[]): VNode[]
  /** In Signals: what the chip held. */
  capturePicture(picture: ChipPicture & { chip: Key }): VNode
  decodeFields?(summary: CaptureSummary): DecodeField[]
}

/** Its panel in Setup. Fields and flags go by their names in a board file. */
export interface ChipForm<Config> {
  /** What it is when first fitted. A pin that is taken gives way to a free one. */
  start(library: BoardLibrary): Config
  fields: { [Name in keyof Config]?: Field }
  /** Labels of the settings that are on or off. */
  flags: { [Name in keyof Config]?: string }
  /** What stands for an optional signal that has no pin, where it is not left unwired. */
  ties?: Partial<Record<string, string>>
  /** Stands above the fields, for what they cannot edit. It is given the `library`. */
  editor?: Component
}

/** What the wiring diagram shows that the chip's packages do not tell. */
export interface Surroundings {
  /** By their names in the package: each set-up part's value, and its other end if that is not ground. */
  parts?: Partial<Record<string, { value: string; toSupply?: boolean }>>
  /** The signals that need 100 kΩ to ground, each with the reason. */
  pullDowns?: Partial<Record<string, string>>
  notes: (string | false)[]
}

/** The places that the operator has marked as wrong, and how to mark or unmark one. */
export interface Marking {
  marked: string[]
  onPick(place: string): void
}

interface PromptPictures<Key extends ChipKey, Picture = PromptPicture & { kind: Key }> {
  expected(picture: Picture, config: Config<Key>, marking: Marking): VNode
  /** With no real board to look at, the simulated one stands with the expected picture. */
  simulated(picture: Picture, config: Config<Key>, state: NonNullable<Topics[Key]>): VNode
  /** Whether `expected` takes marks. */
  markable?: boolean
  /** The two pictures stand side by side, not one above the other. */
  beside?: boolean
}

/** A number that decoding works out from the capture, unless it is given. */
export interface DecodeField {
  name: keyof CaptureSummary['settings']
  label: string
  range: Range
  found: number | string | null | undefined
}
