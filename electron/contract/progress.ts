export interface Progress {
  /** What is being worked on, as the user named it. */
  source: string;
  unit: 'bytes' | 'messages' | 'files' | 'pages';
  done: number;
  /** Null when the source does not say, as with a pipe. */
  total: number | null;
}
