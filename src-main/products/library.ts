import type { Board } from '@shared/board/schema'
import { wiringChanges } from '@shared/board/wiring-changes'
import { BenchError } from '@shared/errors'
import type { PlanState } from '@shared/plans/api'
import type { ProductsState } from '@shared/products/api'
import { renamed, unrelated } from '@shared/products/names'
import type { Bench } from '../bench/bench'
import { changeOver } from '../bench/changeover'
import { demoBoard, requireSafeBoard } from '../board/files'
import type { StoredFile } from '../files/stored'
import { CurrentPlan } from '../plans/current-plan'
import { Turns } from '../threads/turns'
import { boardFile, folderOf, lastChosenId, libraryFile, moveAside, storedIds, unusedId } from './files'

const MAX_PRODUCTS = 200

const UNKNOWN_PRODUCT = 'Pinbench cannot tell which product was last on the bench. Choose it in Board test.'

interface Product {
  id: number
  /** Has no value for a first product that is still the demo board. */
  board: StoredFile<Board>
  plan: CurrentPlan
}

/** The boards that a bench tests, each with its plan. The current one is on the bench. A change is stored before it takes effect. */
export class ProductLibrary {
  private readonly file = libraryFile()
  private products: Product[]
  private current: Product
  /** The current product is only the first that was found, so the adapter may be wired for another. */
  private isGuess: boolean
  /** Changes take turns, with each other and with the start of a test, so that a board always has its own plan. */
  private readonly changes = new Turns()

  /** `given` is a board from the command line, which is on the bench in place of the current product's. */
  constructor(
    private readonly bench: Bench,
    private readonly given?: Board,
  ) {
    const ids = storedIds()
    const chosen = lastChosenId(this.file, ids)
    this.products = ids.map((id) => this.load(id))
    this.current = this.withId(chosen ?? ids[0])
    this.isGuess = chosen === undefined
  }

  get plan(): CurrentPlan {
    return this.current.plan
  }

  /** Why the board on the bench may not be the one that the user chose. Nothing may be driven or tested as it then. */
  get boardProblem(): string | null {
    if (this.isGuess) return UNKNOWN_PRODUCT
    return this.bench.board === this.given ? null : this.current.board.problem
  }

  /** All that stops a test. Any product's plan counts, since it holds the pattern that tells its serials from the others'. */
  get obstacles(): string[] {
    const plans = this.products.map(
      (each) => each.plan.file.problem && `${this.nameOf(each)}: ${each.plan.file.problem}`,
    )
    return [this.boardProblem, ...plans].filter((problem) => problem !== null)
  }

  problems(): string[] {
    return this.file.problem ? [this.file.problem, ...this.obstacles] : this.obstacles
  }

  state(): ProductsState {
    const all = this.products.map((product) => {
      const { own, serialPattern } = product.plan.readable()
      return {
        id: product.id,
        name: this.nameOf(product),
        planName: own?.name ?? null,
        serialPattern: serialPattern ?? null,
        problem: product.board.problem,
      }
    })
    return { all, currentId: this.current.id }
  }

  requireKnownBoard(): void {
    if (this.boardProblem) throw new BenchError('input', this.boardProblem)
  }

  /** The plan to judge with. Throws unless each serial's product can be told, and the board and plan are those in the files. */
  chosenPlan(): PlanState {
    this.current.board.requireUnchanged()
    for (const { plan } of this.products) plan.file.requireUnchanged()
    const [obstacle] = this.obstacles
    if (obstacle) throw new BenchError('input', obstacle)
    return this.plan.state()
  }

  /** Does this between two changes, for work that depends on the board or the plan. */
  inTurn<Result>(work: (plan: CurrentPlan) => Result | Promise<Result>): Promise<Result> {
    return this.changes.take(() => work(this.plan))
  }

  choose(id: number, confirmed: boolean): Promise<{ switched: boolean; wiringChanges: string[] }> {
    return this.changes.take(async () => {
      const product = this.withId(id)
      const isOther = product !== this.current
      const board = isOther ? (product.board.value ?? demoBoard()) : this.bench.board
      const changes = wiringChanges(this.bench.board, board)
      if (changes.length && !confirmed) return { switched: false, wiringChanges: changes }
      if (isOther) this.bench.requireFree()
      await this.rememberChoice(product)
      if (isOther) await changeOver(this.bench, board, () => (this.current = product))
      return { switched: true, wiringChanges: changes }
    })
  }

  /** Replaces the current product's board, and leaves hardware disconnected. A function gives the board when its turn comes. */
  apply(wanted: Board | (() => Board)): Promise<void> {
    return this.changes.take(async () => {
      const board = typeof wanted === 'function' ? wanted() : wanted
      await this.storeBoard(board)
      await this.bench.setBoard(board)
    })
  }

  amend(board: Board): Promise<void> {
    return this.changes.take(async () => {
      await this.storeBoard(board)
      await changeOver(this.bench, board)
    })
  }

  add(name: string, board?: Board): Promise<number> {
    return this.changes.take(async () => {
      if (this.products.length >= MAX_PRODUCTS)
        throw new BenchError('input', `The library holds at most ${MAX_PRODUCTS} products. Remove one first.`)
      this.requireFreeName(name)
      if (!board) this.requireKnownBoard()
      const named = requireSafeBoard(unrelated(board ?? this.bench.board, name))
      const { current } = this
      const plan = board ? undefined : current.plan.own
      if (!current.board.problem && !current.board.value) await current.board.write(demoBoard())
      if (!this.isGuess) await this.rememberChoice(current)
      const product = this.load(unusedId())
      if (plan) await product.plan.open({ ...plan, name, serialPattern: undefined })
      await product.board.write(named)
      this.products.push(product)
      return product.id
    })
  }

  rename(id: number, name: string): Promise<void> {
    return this.changes.take(async () => {
      const product = this.withId(id)
      const isCurrent = product === this.current
      this.requireFreeName(name, product)
      if (isCurrent) this.bench.requireFree()
      // The bench may have a board from the command line in place of the stored one.
      await product.board.write(renamed(product.board.value ?? this.bench.board, name))
      if (isCurrent) await changeOver(this.bench, renamed(this.bench.board, name))
    })
  }

  setPattern(id: number, serialPattern?: string): Promise<void> {
    return this.changes.take(() => this.withId(id).plan.setPattern(serialPattern))
  }

  remove(id: number): Promise<void> {
    return this.changes.take(() => {
      const product = this.withId(id)
      if (product === this.current)
        throw new BenchError('input', `"${this.nameOf(product)}" is on the bench. Choose another product first.`)
      moveAside(id)
      this.products = this.products.filter((each) => each !== product)
    })
  }

  private load(id: number): Product {
    return { id, board: boardFile(id), plan: new CurrentPlan(this.bench, folderOf(id)) }
  }

  private withId(id: number): Product {
    const product = this.products.find((each) => each.id === id)
    if (!product) throw new BenchError('input', `The library has no product ${id}.`)
    return product
  }

  private boardOf(product: Product): Board | undefined {
    if (product === this.current) return this.bench.board
    return product.board.problem ? undefined : product.board.value
  }

  private nameOf(product: Product): string {
    return this.boardOf(product)?.name ?? `Product ${product.id}`
  }

  /** The history tells products apart by the names that they have had. */
  private requireFreeName(name: string, owner?: Product): void {
    const isSame = (other: string): boolean => other.toLowerCase() === name.toLowerCase()
    const others = this.products.filter((each) => each !== owner)
    const verb = others.some((each) => isSame(this.nameOf(each)))
      ? 'is'
      : others.some((each) => this.boardOf(each)?.formerNames?.some(isSame)) && 'was once'
    if (verb)
      throw new BenchError(
        'input',
        `Another product ${verb} called "${name}". Give this one its own name, or choose that one in Board test.`,
      )
  }

  /** A file that cannot be read may be a newer Pinbench's, and is left as it is. */
  private async rememberChoice({ id }: Product): Promise<void> {
    if (!this.file.problem && this.file.value?.current !== id) await this.file.write({ version: 1, current: id })
    this.isGuess = false
  }

  private async storeBoard(board: Board): Promise<void> {
    this.requireFreeName(board.name, this.current)
    requireSafeBoard(board)
    this.bench.requireFree()
    await this.current.board.write(board)
    if (this.isGuess) await this.rememberChoice(this.current)
  }
}
