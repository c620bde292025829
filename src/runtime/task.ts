export interface Progress {
  /** What is being done, such as "Indexing". */
  label: string;
  done: number;
  total: number;
  unit: "files" | "chunks" | "commits" | "bytes";
}

/** What long work is handed, so that whoever asked for it can follow it and stop it. */
export interface Task {
  signal?: AbortSignal;
  progress?: (progress: Progress) => void;
}
