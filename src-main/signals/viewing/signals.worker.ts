import type { Progress } from '@shared/signals/api'
import { serveCalls } from '../../threads/serve'
import { Workspace } from './workspace'

serveCalls<Progress>((onProgress) => new Workspace(onProgress))
