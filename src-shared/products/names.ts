import type { Board } from '../board/schema'

type Named = Pick<Board, 'name' | 'formerNames'>

function namesOf({ name, formerNames = [] }: Named): string[] {
  return [...formerNames, name]
}

/** The records know a product by the first name that it had, which outlives a rename. */
export function productKeyOf(board: Named): string {
  return namesOf(board)[0]
}

/** A generated plan is named after its product, and is still the same plan when that is renamed. */
export function planKeyOf({ plan, board }: { plan: { name: string }; board: Named }): string {
  return namesOf(board).includes(plan.name) ? productKeyOf(board) : plan.name
}

/** The same product under another name. */
export function renamed(board: Board, name: string): Board {
  return name === board.name ? board : { ...board, name, formerNames: [...new Set(namesOf(board))] }
}

/** Under another name, a copy is a product with a history of its own. */
export function unrelated(board: Board, name: string): Board {
  const copy = { ...board, name }
  if (name !== board.name) delete copy.formerNames
  return copy
}
