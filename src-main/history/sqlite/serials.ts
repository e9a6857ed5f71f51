// A serial is indexed under each of its short parts, so that a search for any part of it reads only the runs that
// match. Parts are spelled in hex, which leaves nothing in a user's text for the query language to interpret.
const LONGEST_PART = 6

function partsOf(characters: string[], length: number): string[] {
  return characters
    .slice(length - 1)
    .map((_, start) => Buffer.from(characters.slice(start, start + length).join('')).toString('hex'))
}

export function indexedParts(key: string): string {
  return Array.from({ length: LONGEST_PART }, (_, index) => partsOf([...key], index + 1))
    .flat()
    .join(' ')
}

/** A full-text query that every serial containing `key` matches. For a long key a few others may match too. */
export function partsQuery(key: string): string {
  const characters = [...key]
  return partsOf(characters, Math.min(characters.length, LONGEST_PART)).join(' ')
}
