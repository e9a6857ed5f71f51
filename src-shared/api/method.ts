import { z } from 'zod'
import { text } from '../values/schema'

/** One call of the API. `output` only carries the type. */
export interface Method<Input extends z.ZodType, Output> {
  input: Input
  output?: Output
}

/** `method<Result>()(inputSchema)`: two calls, so that the input's type is inferred while the result's is given. */
export function method<Output = void>(): <Input extends z.ZodType>(input: Input) => Method<Input, Output> {
  return (input) => ({ input })
}

/** A small file that the user has chosen in the window. */
export const fileSchema = z.strictObject({ name: text(1000), base64: z.base64() })

export type MethodTable = Record<string, Method<z.ZodType, unknown>>
export type InputOf<M extends MethodTable[string]> = z.input<M['input']>
export type OutputOf<M extends MethodTable[string]> = M extends Method<z.ZodType, infer Output> ? Output : never

export type Handlers<Table extends MethodTable> = {
  [Name in keyof Table]: (
    input: z.output<Table[Name]['input']>,
  ) => OutputOf<Table[Name]> | Promise<OutputOf<Table[Name]>>
}

/** One area of the API as the main process serves it. Each topic's getter is polled, and a change goes to the window. */
export interface ApiPart<Table extends MethodTable, Topics> {
  handlers: Handlers<Table>
  topics: { [Name in keyof Topics]: () => Topics[Name] }
  close?(): void | Promise<void>
}
