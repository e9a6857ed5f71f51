import { inWords } from '../values/format'

/** What a verdict must be read with. Each entry is a sentence; one about a chip starts with its name. */
export interface Caveats {
  /** What was doubtful about the plan or the board before the run. */
  warnings: string[]
  /** All that the steps which judged the board leave unknown. */
  untested: string[]
}

/** Stored records hold these words, so they never change. */
const WHOLE_CHIP = ': the whole chip.'

/** Stands for the `untested` of a run that was stored without one. */
export const NOT_RECORDED = 'Not recorded: this run is from a Pinbench that did not list what it left untested.'

export function wholeChip(family: string): string {
  return `${family}${WHOLE_CHIP}`
}

export function isWholeChip(entry: string): boolean {
  return entry.includes(WHOLE_CHIP)
}

/** The chips that no step judged. */
export function untestedChips({ untested }: Pick<Caveats, 'untested'>): string[] {
  return untested.filter(isWholeChip).map((entry) => entry.split(WHOLE_CHIP)[0])
}

/** `PCA9901 and TDA9962 not tested`, to stand beside a verdict. Empty if some step judged each chip. */
export function leftOut(run: Pick<Caveats, 'untested'>): string {
  const chips = untestedChips(run)
  return chips.length ? `${inWords(chips, 'and')} not tested` : ''
}

/** The lists that have entries, under their headings, with whole chips first. */
export function caveatLists({ warnings, untested }: Caveats): { heading: string; entries: string[] }[] {
  return [
    { heading: 'Warnings', entries: warnings },
    {
      heading: 'Not tested',
      entries: [...untested.filter(isWholeChip), ...untested.filter((each) => !isWholeChip(each))],
    },
  ].filter(({ entries }) => entries.length > 0)
}
