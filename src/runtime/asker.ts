/** Puts questions to the user. Without a terminal there is none, and set-up takes the cautious answer. */
export interface Asker {
  confirm(question: string, byDefault: boolean): Promise<boolean>;
  /** What is typed is not shown. */
  secret(question: string): Promise<string>;
}
