/** Runs the work of each key in order, one at a time. */
export class Lines {
  private readonly lasts = new Map<string, Promise<unknown>>();

  run<T>(key: string, work: () => Promise<T>): Promise<T> {
    const result = (this.lasts.get(key) ?? Promise.resolve()).then(work);
    const leave = (): void => void (this.lasts.get(key) === last && this.lasts.delete(key));
    const last: Promise<unknown> = result.then(leave, leave);
    this.lasts.set(key, last);
    return result;
  }
}
