import type { ExportedFile } from '@shared/history/api'
import { fromBase64, saveFile } from '../components/files'
import { attempt } from '../components/toasts'

const ONLY_THE_REPORT = `
  @media screen { #printed { display: none } }
  @media print { :root { color-scheme: light } html, body { height: auto; background: none } body > :not(#printed) { display: none !important } }`

export async function saveExport(make: () => Promise<ExportedFile>): Promise<void> {
  const file = await attempt(make)
  if (file) saveFile(file.fileName, fromBase64(file.base64), file.mediaType)
}

function sheetOf(rules: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(rules)
  return sheet
}

/** The security policy allows neither a frame nor a style element, so the report is printed from a shadow root. */
export async function printExport(make: () => Promise<ExportedFile>): Promise<void> {
  const file = await attempt(make)
  if (!file || document.getElementById('printed')) return
  const [head, rules, rest] = new TextDecoder().decode(fromBase64(file.base64)).split(/<\/?style>/)
  const host = Object.assign(document.createElement('div'), { id: 'printed' })
  const root = host.attachShadow({ mode: 'open' })
  root.adoptedStyleSheets = [sheetOf(rules)]
  root.append(...new DOMParser().parseFromString(head + rest, 'text/html').body.children)

  const { title } = document
  document.adoptedStyleSheets = [sheetOf(ONLY_THE_REPORT + (/@page[^}]*}/.exec(rules)?.[0] ?? ''))]
  document.title = file.fileName.replace(/\.html$/, '')
  document.body.append(host)
  const restore = (): void => {
    host.remove()
    Object.assign(document, { title, adoptedStyleSheets: [] })
  }
  addEventListener('afterprint', restore, { once: true })
  print()
}
