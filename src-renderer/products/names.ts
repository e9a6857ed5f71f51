import type { Problem } from '@shared/chips/facts'
import { useTopics } from '../link/topics'

/** The bench would refuse a name that is taken. This says so at the field. */
export function nameProblems(name: string, productId: number): Problem[] {
  const owner = useTopics().products.all.find(
    (each) => each.id !== productId && each.name.toLowerCase() === name.trim().toLowerCase(),
  )
  return owner
    ? [{ severity: 'error', path: ['name'], message: `is taken: another product is called “${owner.name}”` }]
    : []
}
