/** Ctrl-C, `kill`, a closed terminal, Ctrl-\ and Windows's Ctrl-Break. Left unheard, each ends the process with the board powered. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGBREAK'] as const
