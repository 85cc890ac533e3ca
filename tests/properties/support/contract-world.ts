// The library of `contract-library.ts`, as objects that record their own misuse. It shares no code with the plugin.

export type Fault =
  | 'used after its release'
  | 'used after its move'
  | 'used after its loan'
  | 'used after its source changed'
  | 'never released'
  | 'released twice'
  | 'given up by a borrower'
  | 'written through a read borrow';

type Right = 'own' | 'write' | 'read' | 'share';

/** What all the handles of one value have in common. */
interface Value {
  isOwed: boolean;
  isReleased: boolean;
  counts: number;
}

/** One holder's right to a value. A move or a loan makes another handle. */
export class Handle {
  readonly #world;
  readonly #right;
  readonly #value;
  readonly #lenders;
  readonly #borrows: Handle[] = [];
  #ended: Fault | undefined;

  constructor(world: World, right: Right, lenders: readonly Handle[] = [], value?: Value) {
    this.#world = world;
    this.#right = right;
    this.#lenders = lenders;
    this.#value = value ?? { isOwed: right === 'own', isReleased: false, counts: 0 };
    world.values.add(this.#value);
    if (this.#isBorrow) for (const lender of lenders) lender.#borrows.push(this);
  }

  get #isBorrow() {
    return this.#right === 'read' || this.#right === 'write';
  }

  /** A write ends every borrow of the value, but for those that it is made through. */
  #change(through?: Handle) {
    for (const borrow of this.#borrows) if (borrow !== through) borrow.end('used after its source changed');
    if (this.#isBorrow) for (const lender of this.#lenders) lender.#change(this);
  }

  /** Plain data outlasts a release. */
  set hits(_: number) {
    if (this.#ended) this.#world.faults.add(this.#ended);
    if (this.#right === 'read') this.#world.faults.add('written through a read borrow');
    this.#change();
  }

  get head() {
    return new Handle(this.#world, 'read', [this], this.#value);
  }

  read() {
    const fault = this.#ended ?? (this.#value.isReleased ? 'used after its release' : undefined);
    if (fault) this.#world.faults.add(fault);
    for (const lender of this.#lenders) lender.read();
  }

  write() {
    this.read();
    this.hits = 0;
  }

  view(...others: Handle[]) {
    for (const each of [this, ...others]) each.read();
    return new Handle(this.#world, 'read', [this, ...others]);
  }

  edit() {
    this.write();
    return new Handle(this.#world, 'write', [this]);
  }

  lease() {
    this.read();
    return new Handle(this.#world, 'own', [this]);
  }

  ref() {
    this.read();
    this.#value.counts++;
    return this;
  }

  finish() {
    this.move()[Symbol.dispose]();
  }

  [Symbol.dispose]() {
    if (this.#value.isReleased) this.#world.faults.add('released twice');
    else this.read();
    if (this.#value.counts) this.#value.counts--;
    else if (this.#right === 'own') this.#value.isReleased = true;
    else this.#world.faults.add('given up by a borrower');
  }

  move() {
    this.read();
    if (this.#value.counts) {
      this.#value.counts--;
      return new Handle(this.#world, 'own');
    }
    if (this.#right !== 'own') this.#world.faults.add('given up by a borrower');
    this.end('used after its move');
    return new Handle(this.#world, 'own', this.#lenders, this.#value);
  }

  end(reason: Fault) {
    this.#ended ??= reason;
  }

  /** Whoever keeps a borrow may use it at any time. That an owner outlives those it shares with is not checked. */
  share() {
    this.read();
    if (this.#isBorrow) this.#world.afterwards.add(this.read.bind(this));
  }

  /** A module's variable keeps a resource for good. */
  keep() {
    if (this.#isBorrow) this.#world.afterwards.add(this.read.bind(this));
    this.#value.isOwed = false;
  }
}

function during(loan: Handle, run: (item: Handle) => void) {
  try {
    run(loan);
  } finally {
    loan.end('used after its loan');
  }
}

class Box {
  readonly #item;

  constructor(item: Handle) {
    this.#item = item.move();
  }

  get item() {
    return this.#item.head;
  }

  unwrap() {
    return this.#item.move();
  }

  [Symbol.dispose]() {
    this.#item[Symbol.dispose]();
  }
}

/** The surroundings of one run. */
export class World {
  readonly faults = new Set<Fault>();
  readonly values = new Set<Value>();
  /** What runs once the program has ended: timers, work that nobody awaited, and uses of what was kept. */
  readonly afterwards = new Set<() => void>();
  readonly coin;
  #row: Handle | undefined;

  constructor(coin: () => boolean) {
    this.coin = coin;
  }

  /** Work is done as late as it can be: when it is awaited, or else after the program. */
  #start(loan: Handle) {
    const work = () => {
      if (this.afterwards.delete(work)) loan.read();
    };
    this.afterwards.add(work);
    return {
      then(resolve: () => void) {
        work();
        resolve();
      },
    };
  }

  get library() {
    const open = () => new Handle(this, 'own');
    const read = (item: Handle) => {
      item.read();
    };
    const retire = (item: Handle) => {
      item.finish();
    };
    const port = {
      get fresh() {
        return open();
      },
      set next(item: Handle) {
        retire(item);
      },
      set probe(item: Handle) {
        read(item);
      },
      take: retire,
      row: () => {
        this.#row?.end('used after its source changed');
        return (this.#row = new Handle(this, 'write'));
      },
    };
    return {
      Box,
      Lens: function (item: Handle) {
        return item.view();
      },
      port,
      kept: {
        push: (item: Handle) => {
          item.keep();
        },
      },
      coin: this.coin,
      open,
      connect: () => Promise.resolve(open()),
      tryOpen: () => (this.coin() ? { kind: 'open', item: open() } : { kind: 'busy' }),
      createJob: () => ({ id: 1, item: open() }),
      createList: () => [open()],
      inspect: read,
      modify: (item: Handle) => item.edit(),
      retire,
      remember: (item: Handle) => {
        item.share();
      },
      retireJob: ({ item }: { item: Handle }) => {
        retire(item);
      },
      retireAll: (items: Handle[]) => {
        items.forEach(retire);
      },
      copy(to: Handle, from: Handle) {
        const source = from.view();
        to.write();
        source.read();
      },
      send: (item: Handle) => this.#start(item.view()),
      refill: (item: Handle) => this.#start(item.edit()),
      former(a: Handle, b: Handle) {
        b.read();
        return a.view();
      },
      either: (a: Handle, b: Handle) => a.view(b),
      lend: (item: Handle, run: (item: Handle) => void) => {
        during(item.view(), run);
      },
      lendMut: (item: Handle, run: (item: Handle) => void) => {
        during(item.edit(), run);
      },
      visit: (item: Handle, { look }: { look: (item: Handle) => void }) => {
        during(item.view(), look);
      },
      give: (run: (item: Handle) => void) => {
        run(open());
      },
    };
  }

  /** Ends the run. A failure abandons the work in hand. */
  end(hasFailed: boolean) {
    this.#row?.end('used after its loan');
    for (const work of hasFailed ? [] : this.afterwards) work();
    for (const { isOwed, isReleased, counts } of this.values)
      if ((isOwed && !isReleased) || counts) this.faults.add('never released');
  }
}
