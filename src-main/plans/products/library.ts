import type { ProductsState } from '@shared/api/products'
import type { Board } from '@shared/board/schema'
import { wiringChanges } from '@shared/board/wiring-changes'
import { BenchError, messageOf } from '@shared/errors'
import type { Bench } from '../../bench/bench'
import { demoBoard, requireSafeBoard } from '../../bench/boards'
import { changeOver } from '../../bench/changeover'
import type { StoredFile } from '../../files/stored'
import { CurrentPlan } from '../current-plan'
import { Turns } from '../../threads/turns'
import { boardFile, folderOf, lastChosenId, libraryFile, moveAside, storedIds, unusedId } from './files'

const MAX_PRODUCTS = 200

class Product {
  readonly file: StoredFile<Board>
  readonly plan: CurrentPlan
  /** Undefined if its file is damaged, or not written yet. */
  board?: Board

  constructor(
    readonly id: number,
    bench: Bench,
  ) {
    this.file = boardFile(id)
    this.board = this.file.read()
    this.plan = new CurrentPlan(bench, folderOf(id))
  }

  store(board: Board): void {
    this.file.write(board)
    this.board = board
  }

  readableBoard(): Board {
    if (this.board) return this.board
    throw new BenchError('input', `This product's board could not be read. ${this.file.problem}`)
  }
}

/** The boards that a bench tests, each with its plan. The current one is on the bench. */
export class ProductLibrary {
  private readonly file = libraryFile()
  private products: Product[]
  private current: Product
  /** The current product is only the first that was found, so the adapter may be wired for another. */
  private isGuess: boolean
  /** Changes take turns, so that a board is never stored under the product that followed it. */
  private readonly changes = new Turns()

  constructor(private readonly bench: Bench) {
    const ids = storedIds()
    const chosen = lastChosenId(this.file, ids)
    this.products = ids.map((id) => new Product(id, bench))
    this.current = this.withId(chosen ?? ids[0])
    this.isGuess = chosen === undefined
  }

  get plan(): CurrentPlan {
    return this.current.plan
  }

  /** Whether the bench has the board that it had last time, or one that the user has chosen since. */
  get isBoardKnown(): boolean {
    return !this.isGuess && !this.current.file.problem
  }

  problems(): string[] {
    const [library, board] = [this.file.problem, this.current.file.problem]
    return [
      library &&
        `The library's file could not be read, and is left as it is. Until it is mended or deleted, the choice of product is not remembered. ${library}`,
      this.isGuess &&
        'Pinbench cannot tell which product was last on the bench. Choose it in Board test before you connect.',
      board && `The remembered board could not be read, and its file is kept. ${board}`,
    ].filter((problem) => typeof problem === 'string')
  }

  state(): ProductsState {
    const all = this.products.map((product) => {
      const { id, file, plan } = product
      const name = this.nameOf(product)
      return {
        id,
        name,
        planName: plan.own?.name ?? null,
        serialPattern: plan.own?.serialPattern ?? null,
        problem: file.problem,
      }
    })
    return { all, currentId: this.current.id }
  }

  choose(id: number, confirmed: boolean): Promise<{ switched: boolean; wiringChanges: string[] }> {
    return this.changes.take(async () => {
      const product = this.withId(id)
      const board = product === this.current ? this.bench.board : product.readableBoard()
      const changes = wiringChanges(this.bench.board, board)
      if (changes.length && !confirmed) return { switched: false, wiringChanges: changes }
      if (product === this.current) this.makeCurrent(product)
      else await changeOver(this.bench, board, () => this.makeCurrent(product))
      return { switched: true, wiringChanges: changes }
    })
  }

  /** Replaces the current product's board, and leaves hardware disconnected. */
  apply(board: Board): Promise<void> {
    return this.changes.take(async () => {
      this.requireFreeName(board.name, this.current)
      await this.bench.setBoard(board)
      this.remember(board)
    })
  }

  amend(board: Board): Promise<void> {
    return this.changes.take(async () => {
      this.requireFreeName(board.name, this.current)
      await changeOver(this.bench, board, () => this.remember(board))
    })
  }

  add(name: string, board?: Board): Promise<number> {
    return this.changes.take(() => {
      if (this.products.length >= MAX_PRODUCTS)
        throw new BenchError('input', `The library holds at most ${MAX_PRODUCTS} products. Remove one first.`)
      this.requireFreeName(name)
      const named = requireSafeBoard({ ...(board ?? this.bench.board), name })
      const { current } = this
      if (!current.board && !current.file.problem) current.store(demoBoard())
      if (!this.isGuess) this.makeCurrent(current)
      const product = new Product(unusedId(), this.bench)
      if (!board && current.plan.own) product.plan.replace({ ...current.plan.own, name, serialPattern: undefined })
      product.store(named)
      this.products.push(product)
      return product.id
    })
  }

  rename(id: number, name: string): Promise<void> {
    return this.changes.take(async () => {
      const product = this.withId(id)
      this.requireFreeName(name, product)
      // The bench may have a board from the command line in place of the stored one.
      const stored = product.file.problem ? product.readableBoard() : (product.board ?? this.bench.board)
      const store = (): void => product.store({ ...stored, name })
      if (product === this.current) await changeOver(this.bench, { ...this.bench.board, name }, store)
      else store()
    })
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

  private withId(id: number): Product {
    const product = this.products.find((each) => each.id === id)
    if (!product) throw new BenchError('input', `The library has no product ${id}.`)
    return product
  }

  private nameOf(product: Product): string {
    return product === this.current ? this.bench.board.name : (product.board?.name ?? `Product ${product.id}`)
  }

  /** The history tells products apart by name. */
  private requireFreeName(name: string, owner?: Product): void {
    const isTaken = this.products.some(
      (each) => each !== owner && this.nameOf(each).toLowerCase() === name.toLowerCase(),
    )
    if (isTaken)
      throw new BenchError(
        'input',
        `Another product is called "${name}". Give this one its own name, or choose that one in Board test.`,
      )
  }

  private makeCurrent(product: Product): void {
    this.current = product
    this.isGuess = false
    if (!this.file.problem) this.file.write({ version: 1, current: product.id })
  }

  private remember(board: Board): void {
    try {
      this.current.store(board)
      if (this.isGuess) this.makeCurrent(this.current)
    } catch (error) {
      throw new BenchError('storage', `The board is in use, but will not be remembered. ${messageOf(error)}`)
    }
  }
}
