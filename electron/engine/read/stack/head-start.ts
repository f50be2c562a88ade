/** Takes items from a source before their turn has come, up to a total weight, and then gives them all. */
export class HeadStart<Item> {
  private readonly taken: Item[] = [];
  private failure: { readonly error: unknown } | undefined;
  private isDue = false;
  private readonly running: Promise<void>;

  constructor(
    private readonly source: AsyncGenerator<Item, void>,
    room: number,
    weightOf: (item: Item) => number,
  ) {
    this.running = this.run(room, weightOf);
  }

  /** An error of the source comes at its own place, after the items before it. */
  async forEach(take: (item: Item) => Promise<void> | undefined): Promise<void> {
    this.isDue = true;
    await this.running;
    for (const item of this.taken.splice(0)) await take(item);
    if (this.failure !== undefined) throw this.failure.error;
    for await (const item of this.source) await take(item);
  }

  async close(): Promise<void> {
    this.isDue = true;
    await this.running;
    await this.source.return();
  }

  private async run(room: number, weightOf: (item: Item) => number): Promise<void> {
    try {
      for (let left = room; left > 0 && !this.isDue;) {
        const step = await this.source.next();
        if (step.done === true) return;
        this.taken.push(step.value);
        left -= weightOf(step.value);
      }
    } catch (error) {
      this.failure = { error };
    }
  }
}
