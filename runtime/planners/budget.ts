/** Bounds a search by counting its work, so that the result does not depend on the machine. */
export class Budget {
  left: number;

  constructor(work: number) {
    this.left = work;
  }

  get spent(): boolean {
    return this.left <= 0;
  }

  spend(work: number): void {
    this.left -= work;
  }
}
