export interface Progress {
  /** What is being worked on, as the user named it. */
  source: string;
  /** Steps differ in length, so they tell neither a speed nor the time left. */
  unit: 'bytes' | 'messages' | 'files' | 'pages' | 'steps';
  done: number;
  /** Null when the source does not say, as with a pipe. */
  total: number | null;
}
