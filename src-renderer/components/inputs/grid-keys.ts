export interface Cell {
  column: number
  row: number
}

export const KEY_STEPS: Partial<Record<string, Cell>> = {
  ArrowLeft: { column: -1, row: 0 },
  ArrowRight: { column: 1, row: 0 },
  ArrowUp: { column: 0, row: -1 },
  ArrowDown: { column: 0, row: 1 },
  Home: { column: -Infinity, row: 0 },
  End: { column: Infinity, row: 0 },
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value))
}

/** Where an arrow, Home or End moves the focus in a picture; undefined for any other key. */
export function moveByKey(key: string, from: Cell, size: { columns: number; rows: number }): Cell | undefined {
  const step = KEY_STEPS[key]
  return (
    step && {
      column: clamp(from.column + step.column, 0, size.columns - 1),
      row: clamp(from.row + step.row, 0, size.rows - 1),
    }
  )
}
