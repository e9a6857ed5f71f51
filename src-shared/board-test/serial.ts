const UNSEEN = '[\\s\\p{Cc}\\p{Cf}]'
/** ISO/IEC 15424: a scanner may send `]C1` or the like first, to name the kind of barcode. */
const BEFORE = new RegExp(`^(?:${UNSEEN}|\\][A-Za-z]\\d)+`, 'u')
const AFTER = new RegExp(`(?<!${UNSEEN})${UNSEEN}+$`, 'u')

/** A serial without what a scanner or a copy from a document put around it. */
export function bareSerial(written: string): string {
  return written.replace(BEFORE, '').replace(AFTER, '')
}

/** Serials with one key name one board: they differ in letter case, in what is around them, or in nothing visible. */
export function serialKey(serial: string): string {
  const visible = bareSerial(serial).replace(/(?![\t\n\r])[\p{Cc}\p{Cf}]/gu, '')
  return (visible || serial.trim()).normalize('NFC').toUpperCase()
}
