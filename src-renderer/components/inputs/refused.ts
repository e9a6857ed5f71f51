/** Whether a panel has a field whose text was refused, which then gets the focus. Its old value must not be sent instead. */
export function hasRefusedField(panel: { $el: Element } | null): boolean {
  const refused = panel?.$el.querySelector<HTMLInputElement>('input:invalid')
  refused?.focus()
  return Boolean(refused)
}
