/** Reads a pattern from left to right. */
export class Scanner {
  private position = 0;

  constructor(private readonly text: string) {}

  get isAtEnd(): boolean {
    return this.position === this.text.length;
  }

  /** Returns what `token`, which must be sticky, matches here. */
  peek(token: RegExp): string | undefined {
    token.lastIndex = this.position;
    return token.exec(this.text)?.[0];
  }

  /** Does as `peek`, and moves past the match. */
  take(token: RegExp): string | undefined {
    const taken = this.peek(token);
    this.position += taken?.length ?? 0;
    return taken;
  }

  /** At the end of the pattern it throws, with `reasonIfMissing` as the message. */
  takeCharacter(reasonIfMissing: string): string {
    const character = this.take(/./suy);
    if (character === undefined) throw new SyntaxError(reasonIfMissing);
    return character;
  }
}
